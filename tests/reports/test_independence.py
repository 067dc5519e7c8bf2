import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from rulec.reports.groups.independence import (
    adjusted_residuals,
    chi_square_p,
    false_discovery_rates,
    independence_tests,
)


@st.composite
def rows(draw, groups, sizes):
    """How many in each group use an item, and the sizes of the groups."""
    sizes = np.array(draw(st.lists(sizes, min_size=groups[0], max_size=groups[1])))
    used = np.array([draw(st.integers(0, int(size))) for size in sizes])
    return used, sizes


@given(st.floats(0, 3000), st.integers(1, 199))
def test_the_tail_of_chi_square_agrees_with_scipy(statistic, degrees):
    assert chi_square_p(statistic, degrees) == pytest.approx(stats.chi2.sf(statistic, degrees), rel=1e-9, abs=1e-300)


@given(rows((2, 9), st.integers(1, 400)))
def test_chi_square_is_used_just_where_cochrans_rule_allows_it(row):
    used, sizes = row
    (result,) = independence_tests(used[None], sizes)
    if used.sum() in (0, sizes.sum()):
        assert result[:2] == (0, 1)
        return
    statistic, p, _, expected = stats.chi2_contingency([used, sizes - used], correction=False)
    assert result.chi_square == pytest.approx(statistic, abs=1e-9)
    assert (result.test == "chi-square") == (expected.min() >= 1 and (expected < 5).mean() <= 0.2)
    if result.test == "chi-square":
        assert result.p == pytest.approx(p, rel=1e-6)


@given(st.integers(1, 4), st.integers(1, 300), st.data())
def test_two_groups_with_small_counts_get_fishers_exact_test(small, large, data):
    sizes = np.array([small, large])
    used = np.array([data.draw(st.integers(0, size)) for size in (small, large)])
    (result,) = independence_tests(used[None], sizes)
    assert result.test == "fisher"
    assert result.p == pytest.approx(stats.fisher_exact([used, sizes - used]).pvalue, rel=1e-6)


@pytest.mark.parametrize("used", [(0, 1, 0), (2, 0, 0), (1, 3, 1), (0, 6, 1), (3, 0, 9), (1, 3, 7)])
def test_the_simulated_test_is_near_the_sum_over_every_table(used):
    sizes, total = [3, 10, 25], sum(used)
    tables = [(a, b, total - a - b) for a in range(4) for b in range(11) if a + b <= total]
    chances = stats.multivariate_hypergeom.pmf(tables, sizes, total)
    exact = chances[chances <= stats.multivariate_hypergeom.pmf(used, sizes, total) * (1 + 1e-9)].sum()
    (result,) = independence_tests(np.array([used]), np.array(sizes))
    assert result.test == "fisher-simulated"
    assert result.p == pytest.approx(exact, rel=0.25)
    assert independence_tests(np.array([(0, 0, total), used]), np.array(sizes))[1] == result


def test_chance_alone_is_seldom_significant_even_with_a_tiny_group():
    sizes = np.array([2, 15, 200, 300])
    table = np.random.default_rng(1).binomial(sizes, 0.01, (2000, 4))
    p = np.array([each.p for each in independence_tests(table, sizes)])
    assert 0.01 < (p < 0.05).mean() < 0.06
    assert min(false_discovery_rates(list(p))) > 0.05


@given(st.lists(st.floats(0, 1), min_size=1, max_size=30))
def test_the_correction_agrees_with_scipy(p):
    assert false_discovery_rates(p) == pytest.approx(list(np.atleast_1d(stats.false_discovery_control(p))))


def test_a_residual_is_the_root_of_chi_square_against_the_other_groups():
    used, sizes = np.array([12, 3, 20]), np.array([30, 40, 90])
    for own, size, residual in zip(used, sizes, adjusted_residuals(used, sizes), strict=True):
        table = [[own, size - own], [used.sum() - own, (sizes - used).sum() - (size - own)]]
        assert residual**2 == pytest.approx(stats.chi2_contingency(table, correction=False).statistic)
        assert (residual > 0) == (own / size > used.sum() / sizes.sum())
