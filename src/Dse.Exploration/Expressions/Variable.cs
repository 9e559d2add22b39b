namespace Dse.Exploration.Expressions;

/// <summary>A name that expressions can use, and its place in a row of doubles. NaN there means null.</summary>
/// <param name="Name">As it is written.</param>
/// <param name="Slot">The index in the row.</param>
/// <param name="Labels">For text, the words that the row's numbers index.</param>
/// <param name="IsClosed">Whether a word outside <paramref name="Labels"/> is a mistake, or just matches nothing.</param>
/// <param name="WhyText">For an error, why a column that may have been meant as numbers is text.</param>
internal sealed record Variable(string Name, int Slot, IReadOnlyList<string>? Labels = null, bool IsClosed = true, string? WhyText = null);
