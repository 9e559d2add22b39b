# From the repository's root: docker build -f infra/Dockerfile -t dse .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY src src
RUN dotnet publish src/Dse.Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN mkdir /results && chown "$APP_UID" /results
ENV PATH="/app:$PATH"
USER $APP_UID
WORKDIR /results
ENTRYPOINT ["dse"]
