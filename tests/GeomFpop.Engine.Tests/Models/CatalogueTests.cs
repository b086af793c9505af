namespace GeomFpop.Engine.Tests.Models;

public sealed class CatalogueTests
{
    [Fact]
    public void The_catalogue_lists_every_model_in_order() =>
        Assert.Equal(Enum.GetValues<Model>(), ModelCatalogue.All.Select(model => model.Kind));

    [Fact]
    public void Each_model_has_a_name_of_its_own() => Assert.Distinct(ModelCatalogue.All.Select(model => model.Name));

    [Fact]
    public void Each_model_has_a_reference_for_the_exactness_tests() =>
        Assert.All(ModelCatalogue.All, model => Assert.Equal(model.Kind, ModelReference.Of(model.Kind).Kind));

    [Fact]
    public void A_minimum_length_given_as_its_default_changes_no_options()
    {
        Assert.Equal(new SegmenterOptions(), new SegmenterOptions { MinLength = 1 });
        Assert.NotEqual(new SegmenterOptions(), new SegmenterOptions { MinLength = 2 });
    }
}
