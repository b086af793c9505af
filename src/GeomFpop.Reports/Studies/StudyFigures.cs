using GeomFpop.Reports.Pages;
using GeomFpop.Study;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Reports.Studies;

/// <summary>Lays out the section of one experiment of a study: a description, and its charts or tables.</summary>
internal sealed class StudyFigures(Measurements measurements, Experiment experiment)
{
    private static readonly ChartAxis LengthAxis = new("Rows, n", Log: true);
    private static readonly ChartAxis RowAxis = new("Row, t", Log: true);
    private static readonly ChartAxis SegmentsAxis = new("Segments", Log: true);
    private static readonly ChartAxis SecondsAxis = new("Seconds", Log: true);
    private static readonly ChartAxis KeptAxis = new("Candidates kept, % of t", Log: true);

    private string LengthsNote =>
        $"A line ends where a search of any data set passed {measurements.Study.TimeLimit:G6} s, or at the greatest length.";

    private string SegmentsNote =>
        $"The series have {measurements.Study.Size.SegmentRows:N0} rows, and the mean alternates between 0 and 1. " +
        $"A point is missing where a search of any data set passed {measurements.Study.TimeLimit:G6} s.";

    public Section Build() => experiment.Name switch
    {
        "zones" => SectionOf("Zones",
            "A candidate's living zone holds the means at which it is the best start of the last segment. " +
            "Zones only shrink, so a candidate whose zone is empty can be pruned.",
            ZoneFigure.Of(LivingZones.Example), ZonesTable(LivingZones.Example)),
        "agreement" => SectionOf("Agreement",
            "Each method's change points against PELT's, on signals of 1, 5, 10, 50 and 100 segments.",
            AgreementTable()),
        "candidates" => SectionOf("Candidates",
            "The share of candidates that the all/all searches keep on noise.",
            ChartForEachShape(KeptAxis, (_, point) => point.PercentOfRows)),
        "time" => SectionOf("Time",
            $"Run time on noise, with every pair of candidates compared. {LengthsNote}",
            TimeByLength(MethodName)),
        "random" => SectionOf("Random",
            $"Run time on noise, with each candidate compared with three others. {LengthsNote}",
            TimeByLength(MethodName)),
        "slope" => SectionOf("Slope",
            $"Run time grows as n to this power, fitted to the {Curve.PointsInASlope} greatest lengths " +
            "that each method finished.",
            Slopes()),
        "segments" => SectionOf("Segments", SegmentsNote, TimeBySegments(MethodName)),
        "strategies" => SectionOf("Strategies",
            $"The nine ways for R-type to choose its intersections and exclusions, on noise. {LengthsNote}",
            ChartForEachDimension(Measure.Candidates, RowAxis, KeptAxis, StrategyName, point => point.PercentOfRows),
            TimeByLength(StrategyName)),
        "squares" => SectionOf("Squares",
            "In one step, all/all makes as many comparisons as the square of its candidates, and PELT as " +
            "many as its candidates. Below 1, all/all makes fewer.",
            ChartForEachShape(new("Candidates² / PELT's", Log: true), measurements.SquareOverPelt, equalAt: 1)),
        _ => SectionOf("Subset",
            $"The last k columns have no changes. {SegmentsNote}",
            TimeBySegments(key => $"{StrategyName(key)}, k = {key.Unchanged}")),
    };

    private static Section SectionOf(string title, string description, params Block[] blocks) =>
        new(title, [new Paragraph(description), .. blocks]);

    private static string MethodName(CurveKey key) => key.Method switch
    {
        Rivals.Pelt => "PELT",
        Rivals.Rectangles => "R-type",
        Rivals.Spheres => "S-type",
        _ => StrategyName(key),
    };

    private static string StrategyName(CurveKey key) => Rivals.StrategyOf(key.Method);

    private static ChartLine LineOf(string name, Curve curve, Func<CurvePoint, double> y)
    {
        bool isBySegments = curve.Key.Measure == Measure.TimeBySegments;
        double[] x = [.. curve.Points.Select(point => isBySegments ? point.Segments : point.Rows)];
        return new ChartLine(name, x, [.. curve.Points.Select(y)]);
    }

    /// <summary>A dashed horizontal line that is as wide as some other lines together.</summary>
    private static ChartLine ReferenceLine(string name, double y, IEnumerable<ChartLine> others)
    {
        double[] x = [.. others.SelectMany(line => line.X).DefaultIfEmpty(double.NaN)];
        return new ChartLine(name, [x.Min(), x.Max()], [y, y], LineStyle.Dashed);
    }

    private static Table ZonesTable(LivingZones zones)
    {
        TableColumn[] columns =
        [
            new("t"), new("Living zones", CellStyle.Text), new("Within the data's range", CellStyle.Text), new("R-type"),
            new("S-type"), new("PELT"),
        ];
        IEnumerable<object?[]> rows =
            from t in Enumerable.Range(1, zones.Points.Count)
            select (object?[])
            [
                t, string.Join(", ", zones.Living(t)), string.Join(", ", zones.Living(t, withinRange: true)),
                zones.KeptBy(Rivals.Rectangles)[t], zones.KeptBy(Rivals.Spheres)[t], zones.KeptBy(Rivals.Pelt)[t],
            ];
        return new Table("Living zones, and the candidates that each search keeps", columns, [.. rows]);
    }

    private Table AgreementTable()
    {
        TableColumn[] columns =
        [
            new("Method", CellStyle.Text), new("Rows"), new("Signals"), new("Identical"), new("Changes found"),
            new("Greatest gap in cost"),
        ];
        IEnumerable<object?[]> rows =
            from comparison in measurements.Comparisons
            group comparison by (comparison.Method, comparison.Rows) into row
            select (object?[])
            [
                row.Key.Method, row.Key.Rows, row.Sum(one => one.Signals), row.Sum(one => one.Identical),
                row.Sum(one => one.Changes), row.Max(one => one.CostGap),
            ];
        return new Table("Over all dimensions", columns, [.. rows]);
    }

    private Charts TimeByLength(Func<CurveKey, string> name) =>
        ChartForEachDimension(Measure.TimeByLength, LengthAxis, SecondsAxis, name, point => point.Mean);

    private Charts TimeBySegments(Func<CurveKey, string> name) =>
        ChartForEachDimension(Measure.TimeBySegments, SegmentsAxis, SecondsAxis, name, point => point.Mean);

    private Charts ChartForEachDimension(
        Measure measure, ChartAxis x, ChartAxis y, Func<CurveKey, string> name, Func<CurvePoint, double> value)
    {
        IEnumerable<Curve> curves = measurements.CurvesOf(experiment, measure);

        // Colours go by order. Only the times include auto, so it comes last, and a strategy keeps the colour of its counts.
        if (experiment == Experiment.Strategies)
            curves = curves.OrderBy(curve => curve.Key.Method == Rivals.Auto);
        IEnumerable<Chart> charts =
            from curve in curves
            group LineOf(name(curve.Key), curve, value) by curve.Key.Columns into lines
            select new Chart($"p = {lines.Key}", x, y, [.. lines]);
        return new Charts([.. charts]);
    }

    /// <summary>A chart for R-type and one for S-type, with a line for each dimension.</summary>
    private Charts ChartForEachShape(ChartAxis y, Func<Curve, CurvePoint, double> value, double? equalAt = null)
    {
        IEnumerable<Chart> charts =
            from curve in measurements.CurvesOf(experiment)
            where curve.Key.Method != Rivals.Pelt
            group LineOf($"p = {curve.Key.Columns}", curve, point => value(curve, point)) by MethodName(curve.Key) into lines
            select new Chart(
                lines.Key, RowAxis, y, equalAt is double at ? [.. lines, ReferenceLine("equal", at, lines)] : [.. lines]);
        return new Charts([.. charts]);
    }

    private Charts Slopes()
    {
        ChartLine[] lines =
        [
            .. from curve in measurements.CurvesOf(experiment)
               group curve by MethodName(curve.Key) into method
               select new ChartLine(
                   method.Key, [.. method.Select(curve => curve.Key.Columns)], [.. method.Select(curve => curve.Slope)]),
        ];
        var chart = new Chart(
            "Slope of log time on log n", new ChartAxis("Columns, p", Log: true), new ChartAxis("Slope"),
            [.. lines, ReferenceLine("quadratic", 2, lines)]);
        return new Charts([chart]);
    }
}
