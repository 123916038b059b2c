namespace RateStudy.Numerics;

/// <summary>Lists of factors and levels, for messages.</summary>
public static class Names
{
    public static string List(IEnumerable<string> names, int most = 8)
    {
        var all = names.ToList();
        var shown = string.Join(", ", all.Take(most).Select(name => $"'{name}'"));
        return all.Count > most ? $"{shown} and {all.Count - most} more" : shown;
    }
}
