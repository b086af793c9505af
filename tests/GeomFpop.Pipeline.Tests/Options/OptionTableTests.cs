using System.Reflection;
using GeomFpop.Engine;
using GeomFpop.Formats;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Pipeline.Tests.Options;

public class OptionTableTests
{
    /// <summary>A row such as a later release would add. Its default depends on the model.</summary>
    private static readonly SolvingOption<double> Depth = new("--depth")
    {
        ValueName = "D",
        Help = "",
        Example = "",
        Default = engine => engine.Models.Contains(Model.Poisson) ? "5" : "3",
        Parse = OptionText.Number,
        Label = null,
    };

    /// <summary>A row whose value has no canonical text.</summary>
    private static readonly SolvingOption<object> Area = new("--area")
    {
        ValueName = "A",
        Help = "",
        Example = "",
        Parse = (_, _) => new object(),
        Label = null,
    };

    [Theory]
    [InlineData("gaussian", null, 3, "")]
    [InlineData("gaussian", "3.0", 3, "")]
    [InlineData("gaussian", "45e-1", 4.5, ";depth=4.5")]
    [InlineData("poisson", null, 5, "")]
    [InlineData("poisson", "3", 3, ";depth=3")]
    public void A_new_row_enters_the_key_unless_it_is_at_its_default(string model, string? text, double value, string key)
    {
        SolvingValues values = ValuesOf(new AnalysisSpec { Model = model }.With(Depth, text));

        Assert.Equal(value, values.Of(Depth));
        Assert.Equal(key, values.LaterRowsKey);
    }

    [Fact]
    public void New_rows_enter_the_key_by_name_and_a_value_of_an_unknown_type_enters_as_typed() =>
        Assert.Equal(";area=2x3;depth=1", ValuesOf(new AnalysisSpec().With(Depth, "1").With(Area, "2x3")).LaterRowsKey);

    [Fact]
    public void Every_property_that_a_reader_sees_is_set_by_a_row_that_puts_it_in_the_key()
    {
        List<string> setByRows = [];
        foreach (ReadingOption row in ReadingOptions.Rows)
        {
            ReadOptions read = row.Parse(new(), row.IsFlag ? OptionRow.FlagOn : row.Example.Split(' ')[^1]);
            PropertyInfo property = Assert.Single(typeof(ReadOptions).GetProperties(),
                one => !Equals(one.GetValue(read), one.GetValue(new ReadOptions())));
            Assert.Equal(property.GetValue(read), row.Get(read));
            setByRows.Add(property.Name);
        }

        // The reader's version is in the key by itself.
        setByRows.Add(nameof(ReadOptions.AsVersion1));
        Assert.Equal(typeof(ReadOptions).GetProperties().Select(property => property.Name).Order(), setByRows.Order());
    }

    [Fact]
    public void Every_choice_of_a_reading_option_survives_being_stored()
    {
        foreach (PropertyInfo property in typeof(ReadOptions).GetProperties())
        {
            Type type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
            if (!type.IsEnum)
                continue;

            // A frame is a table in a host's memory, which no option can name.
            foreach (object choice in Enum.GetValues(type).Cast<object>().Except([InputFormat.Frame]))
            {
                var spec = new AnalysisSpec();
                property.SetValue(spec.Read, choice);
                Assert.Equal(choice, property.GetValue(AnalysisSpec.FromJson(spec.ToJson()).Read));
            }
        }
    }

    [Theory]
    [InlineData("""{"preset":"copy-number"}""")]
    [InlineData("""{"read":{"smooth":"3"}}""")]
    [InlineData("""{"read":{"input-format":"Hdf5"}}""")]
    [InlineData("""{"read":{"values":["a"]}}""")]
    [InlineData("""{"only":[{"sample":"a","arm":"p"}]}""")]
    [InlineData("""{"penalty":5}""")]
    [InlineData("null")]
    [InlineData("{")]
    public void A_stored_spec_that_this_version_would_not_write_is_refused(string json) =>
        Assert.Contains("newer version", Assert.Throws<UsageException>(() => AnalysisSpec.FromJson(json)).Message);

    [Fact]
    public void An_error_carries_its_option_and_the_refused_item()
    {
        UsageException error = Assert.Throws<UsageException>(() => new Analysis(new() { Sigma = "1,-2" }));

        Assert.Equal(["--sigma"], error.Options);
        Assert.Equal("-2", error.Value);
    }

    private static SolvingValues ValuesOf(AnalysisSpec spec) => new(spec, [.. SolvingOptions.Rows, Depth, Area]);
}
