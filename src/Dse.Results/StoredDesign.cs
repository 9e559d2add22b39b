using Dse.Campaigns;
using Dse.Results.Tables;
using Dse.Sensors;
using Dse.Sensors.Parameters;

namespace Dse.Results;

/// <summary>Turns a stored row back into its design.</summary>
internal static class StoredDesign
{
    /// <summary>Parameters that the table lacks, having been added since it was written, take their defaults.</summary>
    public static Design At(Table designs, int row, ArchitectureCatalog catalog)
    {
        string name = designs["architecture"].TextAt(row) ?? "";
        var architecture = catalog.Find(name) ?? throw new BadInputException($"the stored design's architecture, '{name}', is not known to this version of dse.");
        return Design.Create(
            architecture,
            from parameter in architecture.Parameters
            let column = designs.Find(parameter.Name)
            where column?.TextAt(row) is not null
            let value = parameter.Kind == ParameterKind.Choice ? parameter.ValueOf(column.TextAt(row) ?? "") : column.NumberAt(row)
            select (parameter, parameter.Allows(value) ? value : throw new BadInputException($"the stored design's {parameter.Name}, {column.TextAt(row)}, is outside its limits.")));
    }
}
