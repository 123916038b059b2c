namespace RateStudy.Glm;

internal static class Unrated
{
    /// <summary>The same levels, with no fixed or current relativities.</summary>
    public static FactorColumn Of(FactorColumn column)
    {
        var factor = new Factor(column.Factor.Definition, column.Factor.Levels, column.Factor.BaseLevel) { IsOrdered = column.Factor.IsOrdered };
        return new(factor, column.Codes) { Values = column.Values };
    }
}
