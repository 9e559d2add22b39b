using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace Dse.Tests.Support;

/// <summary>A real Redis and real silo processes on loopback, in a folder of their own.</summary>
internal sealed class LocalCluster : IDisposable
{
    private readonly List<ChildProcess> processes = [];
    private readonly string[] redisOptions;
    private ChildProcess? redis;

    public LocalCluster(params string[] redisOptions)
    {
        Repository.Tool("redis-server");
        this.redisOptions = redisOptions;
        Url = $"redis://127.0.0.1:{RedisPort}";
    }

    public Scratch Folder { get; } = new();

    public int RedisPort { get; } = FreePort();

    public string Url { get; set; }

    /// <summary>For every process started from now on.</summary>
    public Dictionary<string, string> Environment { get; } = new() { ["DSE_LOG"] = "", ["AWS_EC2_METADATA_DISABLED"] = "true" };

    /// <summary>For every dse command.</summary>
    public string[] Options { get; set; } = [];

    public List<Silo> Silos { get; } = [];

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public ChildProcess Start(string program, params string[] arguments)
    {
        processes.Add(new ChildProcess(program, arguments, Folder.Root, Environment));
        return processes[^1];
    }

    /// <summary>Starts a server, and waits until it says the words.</summary>
    public async Task<ChildProcess> ServeAsync(string ready, string program, params string[] arguments)
    {
        var server = Start(program, arguments);
        await ChildProcess.Until(() => server.HasExited || (server.Output + server.Errors).Contains(ready, StringComparison.Ordinal), program);
        Assert.False(server.HasExited, server.Output + server.Errors);
        return server;
    }

    public async Task StartRedisAsync() => redis = await ServeAsync(
        "Ready to accept", "redis-server", ["--bind", "127.0.0.1", "--port", $"{RedisPort}", "--appendonly", "yes", "--save", "", .. redisOptions]);

    public void KillRedis() => redis!.Kill();

    public ChildProcess Dse(params string[] arguments) => Start("dotnet", [ChildProcess.DseAssembly, .. arguments, "--cluster", Url, .. Options]);

    /// <summary>A silo has one worker unless told otherwise.</summary>
    public async Task<Silo> StartSiloAsync(params string[] options)
    {
        int port = options is ["--port", var given, ..] ? int.Parse(given, System.Globalization.CultureInfo.InvariantCulture) : FreePort();
        var silo = new Silo($"127.0.0.1:{port}", await ServeAsync("Ready at", "dotnet",
        [
            ChildProcess.DseAssembly, "silo", "--cluster", Url, .. Options, .. options,
            .. options.Contains("--port") ? [] : (string[])["--port", $"{port}"], .. options.Contains("--workers") ? [] : (string[])["--workers", "1"],
        ]));
        Silos.Add(silo);
        return silo;
    }

    public async Task StartAsync(int silos, params string[] options)
    {
        await StartRedisAsync();
        await Task.WhenAll(Enumerable.Range(0, silos).Select(_ => StartSiloAsync(options)));
    }

    public async Task<JsonNode> StatusAsync(params string[] campaign) => (await Dse(["status", .. campaign, "--json"]).EndAsync()).Json;

    public int PartsIn(string output) => Directory.Exists(Folder[$"{output}/designs"]) ? Directory.GetFiles(Folder[$"{output}/designs"]).Length : 0;

    /// <summary>Read from the folder, so that no client keeps the campaign going.</summary>
    public bool IsDone(string output) => File.Exists(Folder[$"{output}/campaign.json"]) && (string)JsonNode.Parse(File.ReadAllText(Folder[$"{output}/campaign.json"]))!["state"]! == "done";

    public void Dispose()
    {
        foreach (var silo in Silos)
        {
            TestContext.Current.TestOutputHelper?.WriteLine($"--- {silo.Endpoint}\n{silo.Process.Errors}");
        }

        processes.ForEach(process => process.Kill());
        Folder.Dispose();
    }

    internal sealed record Silo(string Endpoint, ChildProcess Process);
}
