using System.Globalization;
using System.Numerics;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace RateStudy.Files.Columnar;

/// <summary>One column of one row group, in memory.</summary>
internal abstract class ColumnChunk
{
    /// <summary>Null if the column's type is of no use to a study.</summary>
    public static ColumnChunk? Read(ParquetRowGroupReader group, DataField field)
    {
        return As<ReadOnlyMemory<char>>((sink, k, text) => sink.Text(k, text.Span))
            ?? As<ReadOnlyMemory<byte>>((sink, k, text) => sink.Text(k, text.Span))
            ?? As<double>(Number)
            ?? As<float>((sink, k, number) => Number(sink, k, Widening.Of(number)))
            ?? As<BigDecimal>(Decimal)
            ?? As<DateOnly>((sink, k, date) => sink.Date(k, date))
            ?? As<DateTime>((sink, k, time) => sink.Date(k, DateOnly.FromDateTime(time)))
            ?? As<bool>((sink, k, truth) => sink.Integer(k, truth ? 1 : 0))
            ?? As<Guid>((sink, k, id) => sink.Text(k, id.ToString()))
            ?? Whole<long>() ?? Whole<int>() ?? Whole<short>() ?? Whole<sbyte>() ?? Whole<uint>() ?? Whole<ushort>() ?? Whole<byte>()
            ?? As<ulong>((sink, k, whole) => sink.Text(k, whole.ToString(CultureInfo.InvariantCulture)));

        ColumnChunk? As<T>(Action<IRowSink, int, T> send)
            where T : struct => field.ClrType == typeof(T) ? new Typed<T>(group, field, send) : null;

        ColumnChunk? Whole<T>()
            where T : struct, IBinaryInteger<T> => As<T>((sink, k, whole) => sink.Integer(k, long.CreateChecked(whole)));
    }

    /// <summary>Call it for each row in turn.</summary>
    public abstract void Send(int row, int k, IRowSink sink);

    // Data frames write NaN for a missing number.
    private static void Number(IRowSink sink, int k, double number)
    {
        if (double.IsNaN(number))
            sink.Empty(k);
        else
            sink.Number(k, number);
    }

    private static void Decimal(IRowSink sink, int k, BigDecimal number)
    {
        var (digits, scale) = (number.UnscaledValue, number.Scale);
        if (scale == 0 && digits.GetBitLength() < 64)
            sink.Integer(k, (long)digits);
        else if (scale is > 0 and <= 22 && digits.GetBitLength() <= 53)
            sink.Number(k, (double)digits / Math.Pow(10, scale)); // Both are exact, so the quotient is the nearest double.
        else
            sink.Number(k, double.Parse(FormattableString.Invariant($"{digits}e{-scale}"), CultureInfo.InvariantCulture));
    }

    private sealed class Typed<T> : ColumnChunk
        where T : struct
    {
        private readonly Action<IRowSink, int, T> _send;

        // Parquet stores only the values that are there, and for each row whether it has one.
        private readonly T[] _values;
        private readonly int[]? _present;
        private int _next;

        public Typed(ParquetRowGroupReader group, DataField field, Action<IRowSink, int, T> send)
        {
            (_send, _values, _present) = (send, new T[group.RowCount], field.IsNullable ? new int[group.RowCount] : null);
            var present = _present is null ? default(Memory<int>?) : _present;
            group.ReadRawAsync<T>(field, _values, present, null, default).AsTask().GetAwaiter().GetResult();
        }

        public override void Send(int row, int k, IRowSink sink)
        {
            if (_present?[row] == 0)
                sink.Empty(k);
            else
                _send(sink, k, _values[_next++]);
        }
    }
}
