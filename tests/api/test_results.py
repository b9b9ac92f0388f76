"""What every result has: tables, a repr, HTML and charts."""

import math
import pickle

import matplotlib
import pandas as pd
import pytest
from matplotlib import pyplot
from support import DATA

import icestools
from icestools.commands.registry import COMMANDS

pytestmark = pytest.mark.usefixtures("run")
LOGS = [log for log in sorted((DATA / "stored" / "0.1.2").glob("*/*.log")) if log.stem in COMMANDS]


@pytest.fixture
def no_screen():
    matplotlib.use("agg")
    yield
    pyplot.close("all")


@pytest.mark.filterwarnings("ignore::icestools.IcesWarning")
@pytest.mark.parametrize(
    "log", [log for log in LOGS if log.parent.name != "hcr_prost"], ids=lambda log: log.parent.name
)
def test_a_result_shows_itself_and_its_tables(log):
    result = pickle.loads(pickle.dumps(icestools.rerun(log)[0]))
    assert type(result) is getattr(icestools, f"{log.stem.capitalize()}Result")
    assert len(repr(result)) < 500
    assert "<table>" in result._repr_html_()
    tables = [getattr(result, name) for name in result.part_names()]
    assert any(isinstance(table, pd.DataFrame) and not table.empty for table in tables)


def test_a_title_stays_text_in_a_notebook(haddock):
    assert "&lt;script&gt;" in icestools.ypr(name="<script>")._repr_html_()


def test_plot_draws_the_results_figures(haddock, no_screen):
    forecast = icestools.stf(multipliers=[0, 1])
    assert [figure.get_label() for figure in forecast.plot()] == ["forecast", "standard_graphs", "stock_recruit"]
    (figure,) = forecast.plot("forecast")
    ssb = forecast.figures.array("ssb", scenario=[0, 1], year=2000)
    assert figure.axes[1].lines[0].get_ydata() == pytest.approx(ssb / 1000)
    with pytest.raises(icestools.InputError, match="Did you mean standard_graphs"):
        forecast.plot("standard graphs")


def test_an_unknown_quantity_is_nan_with_a_suggestion(haddock, recwarn):
    figures = icestools.stf().figures
    assert math.isnan(figures.value("ssb", year=1066))
    assert not recwarn
    with pytest.warns(icestools.IcesWarning, match=r"no quantity 'sbb'.*Did you mean ssb\?"):
        assert math.isnan(figures.value("sbb", scenario=1, year=1999))
    with pytest.warns(icestools.IcesWarning, match="Did you mean catch"):
        assert pd.isna(figures.array("Catch", scenario=[0, 1])).all()


def test_a_result_can_be_made_as_it_was_released(haddock):
    figures = icestools.ypr().figures
    result = icestools.Result("ypr", "id", figures, {}, ("a warning",), None)
    assert len(result.to_frame()) == len(figures.rows)
    assert "1 warning" in repr(result)
