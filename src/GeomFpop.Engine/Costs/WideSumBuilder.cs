using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;
using Number = GeomFpop.Engine.Numerics.Wide<GeomFpop.Engine.Numerics.Lanes64>;

namespace GeomFpop.Engine.Costs;

/// <summary>Builds prefix sums in wide precision, for data whose range would swamp the penalty in doubles.</summary>
internal static class WideSumBuilder
{
    /// <param name="rows">Rows that each hold a value.</param>
    /// <param name="narrow">Their sums in double precision, whose centres and layout are kept.</param>
    /// <param name="summaries">A summary of each column.</param>
    [MethodImpl(Hot.Loop)]
    public static Sums Build(Series rows, Sums narrow, ColumnSummary[] summaries)
    {
        ReadOnlySpan<double> weights = rows.Weights.Span;
        Prefix spread = new(rows.Length);
        var columns = new SumColumn[narrow.Columns.Length];
        for (int k = 0; k < columns.Length; k++)
        {
            SumColumn column = narrow.Columns[k];
            ReadOnlySpan<double> values = rows.Column(k).Span;
            Prefix sum = new(rows.Length);
            Prefix? weight = column.Weight is null ? null : new(rows.Length);
            Number offset = Number.Of(column.Model.IsGaussian ? summaries[k].Mean : 0), centre = Number.Of(column.Centre);
            Number scale = Number.Of(1) / Number.Of(column.Model.Sigma), spreadSoFar = default;
            for (int i = 0; i < values.Length; i++)
            {
                (sum[i + 1], Number rowWeight) = (sum[i], default);
                if (!double.IsNaN(values[i]))
                {
                    rowWeight = Number.Of(weights.IsEmpty ? 1 : weights[i]);
                    Number weighted = (Number.Of(values[i]) - offset) * scale * rowWeight;
                    sum[i + 1] += weighted;
                    spreadSoFar += column.Model.Deviance(weighted, rowWeight, centre);
                }

                spread[i + 1] += spreadSoFar;
                weight?[i + 1] = weight[i] + rowWeight;
            }

            sum.Pad();
            weight?.Pad();
            columns[k] = column with { Sum = sum.High, SumLow = sum.Low, Weight = weight?.High, WeightLow = weight?.Low };
        }

        spread.Pad();
        return narrow with { Columns = columns, Spread = (spread.High, spread.Low) };
    }

    private sealed class Prefix(int count)
    {
        public double[] High { get; } = new double[count + 1 + Lanes.Padding];

        public double[] Low { get; } = new double[count + 1 + Lanes.Padding];

        public Number this[int index]
        {
            [MethodImpl(Hot.Inline)]
            get => new(High[index], Low[index]);
            [MethodImpl(Hot.Inline)]
            set => (High[index], Low[index]) = (value.High.First, value.Low.First);
        }

        public void Pad()
        {
            High.AsSpan(count + 1).Fill(High[count]);
            Low.AsSpan(count + 1).Fill(Low[count]);
        }
    }
}
