namespace Dse.Exploration.Expressions;

/// <summary>A node of a parsed expression.</summary>
internal abstract record Syntax
{
    public virtual int Depth => 1;

    public virtual IEnumerable<string> Names => [];

    internal sealed record Number(double Value) : Syntax;

    internal sealed record Text(string Value) : Syntax;

    internal sealed record Name(string Value) : Syntax
    {
        public override IEnumerable<string> Names => [Value];
    }

    /// <summary>An operator or a function.</summary>
    internal sealed record Call(string Function, params Syntax[] Arguments) : Syntax
    {
        public override int Depth { get; } = 1 + Arguments.Select(argument => argument.Depth).DefaultIfEmpty().Max();

        public override IEnumerable<string> Names => Arguments.SelectMany(argument => argument.Names);
    }
}
