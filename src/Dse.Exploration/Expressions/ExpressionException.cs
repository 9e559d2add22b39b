namespace Dse.Exploration.Expressions;

/// <summary>An expression that cannot be read, or that names something unknown.</summary>
internal sealed class ExpressionException(string message) : Exception(message);
