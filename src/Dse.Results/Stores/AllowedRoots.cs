using Dse.Campaigns;

namespace Dse.Results.Stores;

/// <summary>The folders and S3 prefixes below which a silo's operator lets it work.</summary>
internal sealed class AllowedRoots(IEnumerable<string> locations)
{
    private const int MostLinks = 40;

    public IReadOnlyList<string> Locations { get; } = [.. locations.Select(ResultStores.Normalise)];

    /// <summary>Links are followed, so none can lead out of a root.</summary>
    public void Check(string location)
    {
        string resolved = Resolve(location, MostLinks);
        if (!Locations.Select(root => Resolve(root, MostLinks)).Any(root => IsBelow(resolved, root)))
        {
            throw new BadInputException($"{location} is not below a root that the silo may write to ({string.Join(", ", Locations)}). Choose another --out, or start the silo with --root.");
        }
    }

    private static bool IsBelow(string location, string root)
    {
        char separator = ResultStores.IsS3(root) ? '/' : Path.DirectorySeparatorChar;
        return (location + separator).StartsWith(root.TrimEnd(separator) + separator, OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);
    }

    /// <summary>As the system would: a '..' in a link's target leaves the folder that the path has really reached.</summary>
    private static string Resolve(string path, int linksLeft)
    {
        if (ResultStores.IsS3(path) || Path.GetDirectoryName(path = Path.TrimEndingDirectorySeparator(path)) is not { } parent)
        {
            return path;
        }

        parent = Resolve(parent, linksLeft);
        string here = Path.GetFullPath(Path.Combine(parent, Path.GetFileName(path)));
        return new FileInfo(here).LinkTarget is not { } target ? here
            : linksLeft > 0 ? Resolve(Path.Combine(parent, target), linksLeft - 1)
            : throw new BadInputException($"{path} is a loop of links.");
    }
}
