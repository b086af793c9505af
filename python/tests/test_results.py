import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib import pyplot

import geomfpop


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


def test_a_result_has_its_changes_cost_and_tables():
    result = geomfpop.segment([0, 1, 0, 1, 9, 8, 9, 8], sigma=1, penalty=5, confidence=0.9)
    assert (result.changepoints, result.intervals, result.cost, result.penalty) == ([4], [(4, 4)], 2, 5)
    assert result.segments[["first_row", "last_row", "mean"]].tolist() == [(1, 4, 0.5), (5, 8, 8.5)]
    assert result.to_pandas("changes")[["what", "before", "after"]].to_numpy().tolist() == [["level", 0.5, 8.5]]
    assert result.to_polars()["gain"].to_list() == [None, 128]
    assert repr(result).splitlines()[0] == "1 change in 8 rows (model gaussian, penalty 5, cost 2)"


def test_a_result_without_a_change_has_empty_lists():
    result = geomfpop.detect(pd.Series(np.random.default_rng(3).normal(size=50), pd.date_range("2024-01-01", periods=50)))
    assert (result.changepoints, result.intervals, len(result.changes), len(result.dates)) == ([], [], 0, 0)
    assert repr(result).startswith("0 changes in 50 rows")


def test_a_path_tiles_its_range_with_the_optimum_of_each_penalty(steps):
    path = geomfpop.path(steps, 2, 5000)
    assert path.summary["penalty_from"][1:].tolist() == path.summary["penalty_to"][:-1].tolist()
    assert [piece.changepoints for piece in path] == [
        geomfpop.segment(steps, penalty=piece.penalty).changepoints for piece in path
    ]
    assert path[-1].changepoints == []
    with pytest.raises(ValueError, match=r"as in result\[0\].changepoints"):
        _ = path.changepoints


def test_a_run_of_changes_is_a_sweep(steps):
    assert [one.changepoints for one in geomfpop.segment(steps, changes=range(1, 3))] == [[220], [100, 220]]


@pytest.mark.parametrize("library", [pd.DataFrame, pl.DataFrame])
def test_groups_come_back_with_their_keys_as_they_were_typed(library, steps):
    serials = np.array([2**60, 2**60 + 1])
    table = library({"site": np.tile([7, 7, 8], 300), "unit": np.tile(serials[[0, 1, 0]], 300), "y": np.repeat(steps, 3)})
    result = geomfpop.segment(table, by=["site", "unit"])
    assert result.summary[["site", "unit"]].tolist() == [(7, str(2**60)), (7, str(2**60 + 1)), (8, str(2**60))]
    assert [one.changepoints for one in result] == [[100, 220]] * 3
    assert result[2].changes["site"].tolist() == [8, 8]


def test_the_noise_is_pooled_over_chromosomes_and_not_over_other_groups(steps):
    y = np.concatenate([steps, 2 * steps])
    apart = geomfpop.segment({"sensor": np.repeat([1, 2], 300), "y": y}, by="sensor").summary["sigma"]
    assert apart[1] == 2 * apart[0]
    pooled = geomfpop.segment({"chrom": np.repeat([1, 2], 300), "y": y}, by="chrom", penalty=50).summary["sigma"]
    assert apart[0] < pooled[0] == pooled[1] < apart[1]


def test_a_level_of_the_index_can_be_a_group(steps):
    index = pd.MultiIndex.from_product([["a", "b"], pd.date_range("2024-01-01", periods=300)], names=["sensor", "day"])
    result = geomfpop.segment(pd.Series(np.tile(steps, 2), index), by="sensor")
    assert result["b"].dates[0] == index[100][1]


def test_the_number_of_threads_changes_nothing(tumours):
    one, many = (geomfpop.segment(tumours, call=True, threads=threads).to_pandas() for threads in (1, 5))
    pd.testing.assert_frame_equal(one, many, check_exact=True)


@pytest.mark.parametrize("options", [{}, {"model": "trend"}, {"model": "regression", "lags": 2}, {"period": 12}])
def test_the_squares_about_the_fitted_values_are_the_cost(options, steps):
    result = geomfpop.segment(steps + np.tile([0, 1, 2, 1], 75), sigma=2, penalty=10, **options)
    rows = result.to_pandas("rows")
    assert ((rows["value"] - rows["fitted"]) ** 2).sum() / 4 == pytest.approx(result.cost, rel=1e-9)


def test_data_that_were_changed_in_place_give_no_fitted_values(steps):
    result = geomfpop.segment(steps)
    steps.sort()
    assert result.changes["changepoint"].tolist() == [100, 220]
    with pytest.raises(ValueError, match="changed in place"):
        result.to_pandas("rows")


def test_a_pickled_result_is_whole(tumours):
    result = geomfpop.segment(tumours, call=True)["tumour2"]
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(result)).to_pandas("changes"), result.to_pandas("changes"))


def test_a_plot_has_the_values_the_fit_and_the_changes(steps):
    figure = geomfpop.segment(pd.Series(steps, name="$ per $^")).plot()
    figure.canvas.draw()
    points, fit = figure.axes[0].lines
    assert points.get_ydata().tolist() == steps.tolist()
    assert np.nanmax(fit.get_ydata()) == pytest.approx(steps[100:220].mean())
    assert [line[0, 0] for line in figure.axes[0].collections[0].get_segments()] == [101, 221]


def test_a_genome_has_a_panel_for_each_column_and_a_sweep_has_its_costs(tumours, steps):
    result = geomfpop.segment(tumours, call=True)
    assert [axis.get_ylabel() for axis in result["tumour3"].plot().axes] == ["logratio", "baf"]
    assert len(result.plot().axes) == 6
    sweep = geomfpop.segment(steps, changes=[0, 1, 2])
    _, axis = pyplot.subplots()
    sweep.plot(axis)
    assert axis.lines[0].get_ydata().tolist() == sweep.summary["cost"].tolist()
