using System.Text.Json.Nodes;

namespace Dse.Reports.Page;

internal static class JsonList
{
    public static JsonArray Of<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new([.. items.Select(convert)]);
}
