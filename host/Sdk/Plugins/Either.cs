using System.Diagnostics.CodeAnalysis;

namespace RateStudy.Sdk;

/// <summary>A setting that may be written in two ways, such as <c>power: 1.6</c> or <c>power: estimate</c>.</summary>
public sealed class Either<TFirst, TSecond>
    where TFirst : notnull
    where TSecond : notnull
{
    private readonly object _value;

    /// <summary>Written the first way.</summary>
    public Either(TFirst value) => _value = value;

    /// <summary>Written the second way.</summary>
    public Either(TSecond value) => _value = value;

    /// <summary>The value, if it was written the first way.</summary>
    public bool TryFirst([MaybeNullWhen(false)] out TFirst value) => Is(out value);

    /// <summary>The value, if it was written the second way.</summary>
    public bool TrySecond([MaybeNullWhen(false)] out TSecond value) => Is(out value);

    /// <summary>The value, whichever way it was written.</summary>
    public override string? ToString() => Convert.ToString(_value, System.Globalization.CultureInfo.InvariantCulture);

    private bool Is<T>([MaybeNullWhen(false)] out T value)
    {
        value = _value is T held ? held : default;
        return _value is T;
    }
}
