using GeomFpop.Reports.Pages;
using GeomFpop.Study;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Reports.Studies;

/// <summary>Draws one experiment of a study.</summary>
internal sealed class StudyFigures(Measurements found, Experiment experiment)
{
    private static readonly Axis Length = new("Rows, n", Log: true), Row = new("Row, t", Log: true);
    private static readonly Axis Seconds = new("Seconds", Log: true), Kept = new("Candidates kept, % of t", Log: true);

    private string UnderLimit =>
        $"A line ends where a search of any data set passed {found.Study.TimeLimit:G6} s, or at the greatest length.";

    private string WithSegments =>
        $"The series have {found.Study.Size.SegmentRows:N0} rows, and the mean alternates between 0 and 1. " +
        $"A point is missing where a search of any data set passed {found.Study.TimeLimit:G6} s.";

    public Section Build() => experiment.Name switch
    {
        "zones" => Section("Zones",
            "A candidate's living zone holds the means at which it is the best start of the last segment. " +
            "Zones only shrink, so a candidate whose zone is empty can be pruned.", ZoneFigure.Of(LivingZones.Example), Zones()),
        "agreement" => Section("Agreement",
            "Each method's change points against PELT's, on signals of 1, 5, 10, 50 and 100 segments.", Agreement()),
        "candidates" =>
            Section("Candidates", "The share of candidates that the all/all searches keep on noise.", ByShape(Kept, Percent)),
        "time" => Section("Time", $"Run time on noise, with every pair of candidates compared. {UnderLimit}", TimeByLength()),
        "random" =>
            Section("Random", $"Run time on noise, with each candidate compared with three others. {UnderLimit}", TimeByLength()),
        "slope" => Section("Slope", $"Run time grows as n to this power, fitted to the {Curve.PointsInASlope} greatest lengths " +
            "that each method finished.", Slopes()),
        "segments" => Section("Segments", WithSegments, TimeBySegments(curve => Name(curve.Key))),
        "strategies" => Section("Strategies",
            "The nine ways for R-type to choose its intersections and exclusions, on noise. " + UnderLimit,
            ByDimension(Measure.Candidates, Row, Kept, curve => Trace(Strategy(curve.Key), curve, Percent)),
            ByDimension(Measure.TimeByLength, Length, Seconds, curve => Trace(Strategy(curve.Key), curve, Mean))),
        "squares" => Section("Squares",
            "In one step, all/all makes as many comparisons as the square of its candidates, and PELT as " +
            "many as its candidates. Below 1, all/all makes fewer.",
            ByShape(new("Candidates² / PELT's", Log: true), found.SquareOverPelt, level: 1)),
        _ => Section("Subset", $"The last k columns have no changes. {WithSegments}",
            TimeBySegments(curve => $"{Strategy(curve.Key)}, k = {curve.Key.Unchanged}")),
    };

    private static Section Section(string title, string text, params Block[] blocks) =>
        new(title, [new Paragraph(text), .. blocks]);

    private static string Name(CurveKey key) => key.Method switch
    {
        Rivals.Pelt => "PELT",
        Rivals.Rectangles => "R-type",
        Rivals.Spheres => "S-type",
        _ => Strategy(key),
    };

    private static string Strategy(CurveKey key) => key.Method.Split(':')[^1];

    private static double Mean(Curve curve, CurvePoint point) => point.Mean;

    private static double Percent(Curve curve, CurvePoint point) => 100 * point.Mean / point.Rows;

    private static Line Trace(string name, Curve curve, Func<Curve, CurvePoint, double> y) => new(name,
        [.. curve.Points.Select(point => (double)(curve.Key.Measure == Measure.TimeBySegments ? point.Segments : point.Rows))],
        [.. curve.Points.Select(point => y(curve, point))]);

    private static Line Level(string name, double y, IEnumerable<Line> lines)
    {
        double[] x = [.. lines.SelectMany(line => line.X).DefaultIfEmpty(double.NaN)];
        return new(name, [x.Min(), x.Max()], [y, y], LineStyle.Dashed);
    }

    private static Table Zones()
    {
        LivingZones zones = LivingZones.Example;
        return new("Living zones, and the candidates that each search keeps",
        [
            new("t"), new("Living zones", CellStyle.Text), new("Within the data's range", CellStyle.Text), new("R-type"),
            new("S-type"), new("PELT"),
        ],
        [
            .. from t in Enumerable.Range(1, zones.Points.Count)
               select (object?[])
               [
                   t, string.Join(", ", zones.Living(t)), string.Join(", ", zones.Living(t, withinRange: true)),
                   zones.KeptBy(Rivals.Rectangles)[t], zones.KeptBy(Rivals.Spheres)[t], zones.KeptBy(Rivals.Pelt)[t],
               ],
        ]);
    }

    private Table Agreement() => new("Over all dimensions",
        [new("Method", CellStyle.Text), new("Rows"), new("Signals"), new("Identical"), new("Changes found"),
            new("Greatest gap in cost")],
    [
        .. from one in found.Comparisons
           group one by (one.Method, one.Rows) into same
           select (object?[])
           [
               same.Key.Method, same.Key.Rows, same.Sum(one => one.Signals), same.Sum(one => one.Identical),
               same.Sum(one => one.Changes), same.Max(one => one.CostGap),
           ],
    ]);

    private Charts TimeByLength() =>
        ByDimension(Measure.TimeByLength, Length, Seconds, curve => Trace(Name(curve.Key), curve, Mean));

    private Charts TimeBySegments(Func<Curve, string> name) =>
        ByDimension(Measure.TimeBySegments, new("Segments", Log: true), Seconds, curve => Trace(name(curve), curve, Mean));

    private Charts ByDimension(Measure measure, Axis x, Axis y, Func<Curve, Line> line) => new(
    [
        .. from curve in found.Of(experiment, measure)

           // Colours go by order, and a strategy should have the same one for its counts as for its times.
           orderby experiment == Experiment.Strategies && curve.Key.Method == Rivals.Auto
           group line(curve) by curve.Key.Columns into panel
           select new Chart($"p = {panel.Key}", x, y, [.. panel]),
    ]);

    private Charts ByShape(Axis y, Func<Curve, CurvePoint, double> value, double? level = null) => new(
    [
        .. from curve in found.Of(experiment)
           where curve.Key.Method != Rivals.Pelt
           group Trace($"p = {curve.Key.Columns}", curve, value) by Name(curve.Key) into panel
           select new Chart(panel.Key, Row, y, level is double at ? [.. panel, Level("equal", at, panel)] : [.. panel]),
    ]);

    private Charts Slopes()
    {
        Line[] lines =
        [
            .. from curve in found.Of(experiment)
               group curve by Name(curve.Key) into method
               select new Line(method.Key, [.. method.Select(curve => (double)curve.Key.Columns)],
                   [.. method.Select(curve => curve.Slope)]),
        ];
        return new([new("Slope of log time on log n", new("Columns, p", Log: true), new("Slope"),
            [.. lines, Level("quadratic", 2, lines)])]);
    }
}
