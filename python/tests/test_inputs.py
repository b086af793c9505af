import datetime
import decimal
import tracemalloc

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import geomfpop

CONTAINERS = {
    "list": list,
    "tuple": tuple,
    "float32": lambda x: x.astype(np.float32),
    "big-endian": lambda x: x.astype(">f8"),
    "integers": lambda x: (100 * x).astype(np.int16),
    "strided": lambda x: np.repeat(x, 2)[::2],
    "read-only": lambda x: np.frombuffer(x.tobytes()),
    "unaligned": lambda x: np.frombuffer(b"." + x.tobytes(), offset=1),
    "rows by columns": lambda x: np.column_stack([x, -x]),
    "fortran": lambda x: np.asfortranarray(np.column_stack([x, -x])),
    "nested lists": lambda x: np.column_stack([x, -x]).tolist(),
    "structured": lambda x: np.rec.fromarrays([x], names="a"),
    "dict": lambda x: {"a": x, "label": ["text"] * len(x)},
    "decimals": lambda x: [decimal.Decimal(f"{value:.5f}") for value in x],
    "pandas series": pd.Series,
    "pandas frame": pd.DataFrame,
    "pandas nullable": lambda x: pd.Series((100 * x).round()).astype("Int64"),
    "pandas arrow": lambda x: pd.Series(x, dtype="double[pyarrow]"),
    "pandas objects": lambda x: pd.Series(x, dtype=object),
    "pandas with odd columns": lambda x: pd.DataFrame({"collect": x, "lists": [[1]] * len(x)}),
    "pandas with a category": lambda x: pd.DataFrame({"y": x, "batch": pd.Categorical(np.arange(len(x)) // 70 * 9)}),
    "arrow": lambda x: pa.table({"time": 10.0 * np.arange(len(x)), "y": x}),
    "polars 128 bits": lambda x: pl.Series(100 * x).cast(pl.Int128),
    "polars series": pl.Series,
    "polars frame": lambda x: pl.DataFrame({"a": x, "label": ["text"] * len(x), "nested": [[1]] * len(x)}),
}


@pytest.mark.parametrize("make", CONTAINERS.values(), ids=CONTAINERS)
def test_every_container_gives_the_same_changes(make, steps):
    assert geomfpop.segment(make(steps)).changepoints == [100, 220]


@pytest.mark.parametrize(
    "data",
    [
        [0, 1, None, 0, 9, 8, 9, 8],
        [0, 1, np.nan, 0, 9, 8, 9, 8],
        np.ma.masked_equal([0, 1, 77, 0, 9, 8, 9, 8], 77),
        pd.Series([0, 1, None, 0, 9, 8, 9, 8], dtype="Int32"),
        pd.Series([0, 1, None, 0, 9, 8, 9, 8], dtype="Float64"),
        pd.Series([0, 1, pd.NA, 0, 9, 8, 9, 8], dtype=object),
        pl.Series([0, 1, None, 0, 9, 8, 9, 8]),
    ],
)
def test_a_missing_cell_keeps_its_row_and_is_not_counted(data):
    result = geomfpop.segment(data, sigma=1)
    assert result.changepoints == [4]
    assert result.segments["count"].tolist() == [3, 4]


@pytest.mark.parametrize("make", [np.asarray, lambda x: pd.Series(x, copy=False), pl.Series, lambda x: x.reshape(2, -1).T])
def test_contiguous_doubles_are_not_copied(make):
    data = make(np.random.default_rng(1).normal(size=1_000_000))
    tracemalloc.start()
    geomfpop.segment(data)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1_500_000


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2024-03-01", periods=300),
        pd.date_range("2024-03-25", periods=300, freq="h", tz="Europe/Berlin"),
        pd.date_range("1960-01-01", periods=300, freq="1500us", name="when"),
        pd.timedelta_range(0, periods=300, freq="90s"),
    ],
)
def test_an_index_of_times_gives_times_back(index, steps):
    result = geomfpop.segment(pd.Series(steps, index))
    assert list(result.dates) == [index[100], index[220]]
    assert getattr(result.dates, "tz", None) == getattr(index, "tz", None)
    assert list(result.to_pandas()["end"]) == [index[99], index[219], index[299]]


def test_periods_and_plain_dates_give_dates_back(steps):
    months = pd.period_range("2000-01", periods=300, freq="M")
    assert geomfpop.segment(pd.Series(steps, months)).dates[0] == pd.Timestamp("2008-05-01")
    assert geomfpop.segment(pd.Series(steps, months.to_timestamp().date)).dates[0] == pd.Timestamp("2008-05-01")


def test_polars_times_keep_their_zone(steps):
    times = pl.Series(pd.date_range("2024-10-20", periods=300, freq="h", tz="America/New_York"))
    result = geomfpop.segment(pl.DataFrame({"when": times, "y": steps}))
    assert result.dates.to_list() == [times[100], times[220]]
    assert result.dates.dtype.time_zone == "America/New_York"


def test_texts_with_offsets_come_back_in_utc(samples):
    assert geomfpop.detect(pd.read_csv(samples / "latency.csv")).dates[0] == pd.Timestamp("2025-04-18T09:00+02:00")


def test_a_duration_counts_in_time(steps):
    series = pd.Series(steps, pd.date_range("2024-01-01", periods=300, freq="h"))
    for hours in (80, 81):
        by_rows = geomfpop.segment(steps, min_length=hours, penalty=20).changepoints
        assert geomfpop.segment(series, min_length=datetime.timedelta(hours=hours), penalty=20).changepoints == by_rows
        assert (by_rows == [100, 220]) == (hours == 80)


def test_a_named_index_gets_the_role_of_a_column_and_is_never_a_value(steps, tumours):
    years = pd.DataFrame({"y": steps}, pd.Index(np.arange(1700, 2000), name="when"))
    assert geomfpop.segment(years).segments["start"].tolist() == [1700, 1800, 1920]
    subjects = pd.DataFrame({"y": steps}, pd.Index(np.arange(300) % 7 * 1000, name="subject"))
    assert geomfpop.segment(subjects).notes == ["note: data: table; values: y; not used: subject"]
    expected = geomfpop.segment(tumours, call=True).to_pandas()
    for indexed in (tumours.set_index(["sample", "chromosome", "position"]), tumours.reset_index(drop=True).rename_axis("probe")):
        pd.testing.assert_frame_equal(geomfpop.segment(indexed, call=True).to_pandas(), expected)


def test_times_come_back_in_the_zone_of_the_position(steps):
    times = pd.date_range("2024-01-01", periods=300, freq="h", tz="UTC")
    frame = pd.DataFrame({"loaded": times, "local": times.tz_convert("+02:00"), "y": steps})
    result = geomfpop.segment(frame, position="local")
    assert result.dates[0].isoformat() == "2024-01-05T06:00:00+02:00"
    assert result.to_polars()["start"][1] == times[100]


def test_a_role_that_is_given_a_column_of_the_table_takes_it_from_the_values(steps):
    frame = pd.DataFrame({"y": steps, "w": np.repeat([0.5, 1.125], [60, 240]), "1": np.sin(np.arange(300))})
    assert geomfpop.segment(frame, weights=frame.w, values="y").cost == geomfpop.segment(frame[["y", "w"]], weights=frame.w).cost
    by_names = geomfpop.segment(frame, model="regression", covariates=frame.columns[1:])
    assert geomfpop.segment(frame, model="regression", covariates=[frame.w, "1"]).cost == by_names.cost
    assert geomfpop.segment(frame.rename(columns={"y": "a,b"}), values="a,b").changepoints == [100, 220]


def test_rows_that_had_to_be_sorted_get_a_warning(steps):
    series = pd.Series(steps, pd.date_range("2024-01-01", periods=300))
    with pytest.warns(geomfpop.GeomFpopWarning, match="were sorted"):
        assert list(geomfpop.segment(series[::-1]).dates) == list(series.index[[100, 220]])


def test_a_role_takes_a_name_or_the_cells(steps):
    weights = np.linspace(0.5, 1.5, 300)
    x = np.random.default_rng(2).normal(size=(300, 2))
    frame = pd.DataFrame({"y": steps, "w": weights, "a, b": x[:, 0], " c": x[:, 1]})
    by_name = geomfpop.segment(frame, model="regression", weights="w", covariates=["a, b", " c"])
    by_cells = geomfpop.segment(steps, model="regression", weights=list(weights), covariates=x)
    assert (by_name.changepoints, by_name.cost) == ([100, 220], by_cells.cost)


def test_a_flag_is_a_value_only_if_it_is_named(steps):
    frame = pd.DataFrame({"y": steps, "ok": np.arange(300) >= 50})
    assert geomfpop.segment(frame).changepoints == [100, 220]
    assert geomfpop.segment(frame, values="ok", model="binomial").changepoints == [50]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([], {}, "it has no rows"),
        (pd.DataFrame(), {}, "it has no columns"),
        (3.0, {}, "the data are a float"),
        ("a.csv", {}, "the data are a str"),
        (np.zeros((2, 2, 2)), {}, "3 dimensions"),
        (np.zeros((1, 200_000)), {}, "transpose"),
        ([[1, 2], [3]], {}, "differ in length"),
        ([1j, 2], {}, "complex"),
        ([1, 2, np.inf], {}, "row 3, column 'y': 'Infinity' is infinite"),
        ([1, 2, "3o"], {}, "row 3, column 'y': '3o' is not a number"),
        ([1, -2], {"model": "poisson"}, 'row 2, column .y.: the count -2 is negative, and model="poisson"'),
        ([1, 2], {"weights": [1, 1, 1]}, "has 3 rows, and the data have 2"),
        ([1, 2], {"penality": 1}, "Did you mean 'penalty'"),
        ([1, 2], {"penalty": 0}, "a penalty is a number above 0"),
        ([1, 2], {"penalty": []}, "`penalty` is empty"),
        ([1, 2], {"sigma": {1}}, "cannot be a set"),
        ([1, 2], {"changes": 5}, "Ask for at most 1"),
        ([1, 2], {"values": [0]}, "Slice an array"),
        ({"a": [1, 2]}, {"values": 1}, "no column is called that"),
        ({"a": [1, 2]}, {"by": "b"}, "The columns are: a"),
        ({"a\0": [1, 2]}, {}, "zero byte"),
        ({"g": ["a", None], "y": [1, 2]}, {"by": "g"}, "row 2, column 'g': the cell is missing"),
        (pd.DataFrame({"g": [1], "y": [1]}).groupby("g"), {}, "name the groups' columns in `by`"),
        (pd.Series(pd.to_timedelta([1, 2], unit="s")), {}, "such as seconds"),
        (pl.LazyFrame({"a": [1]}), {}, "collect"),
    ],
)
def test_bad_input_is_a_value_error_that_names_the_place_or_the_cure(data, options, message):
    with pytest.raises(ValueError, match=message):
        geomfpop.segment(data, **options)


def test_more_columns_than_rows_get_a_warning(steps):
    with pytest.warns(geomfpop.GeomFpopWarning, match="more columns than rows"):
        geomfpop.segment([steps, steps])


def test_a_hint_is_a_warning_at_the_callers_line(steps):
    with pytest.warns(geomfpop.GeomFpopWarning, match='model="trend"') as caught:
        geomfpop.segment(steps + np.arange(300) / 3)
    assert caught[0].filename == __file__


def test_the_typed_options_are_the_engines():
    with pytest.raises(ValueError, match="The options are") as error:
        geomfpop.segment([1], unknown=1)
    assert set(str(error.value).split("The options are: ")[1][:-1].split(", ")) == set(geomfpop.Options.__annotations__)
