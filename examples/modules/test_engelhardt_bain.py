# Written by `eqaudit generate`, which will replace it. Checksum e27a4295e9cf2af3.
"""The values of engelhardt_bain.py at the points where it was verified. They do not come from that module."""

import importlib.util
from collections import namedtuple
from pathlib import Path
from typing import Any

import mpmath as mp  # type: ignore[import-untyped, unused-ignore]
import pytest

spec = importlib.util.spec_from_file_location("formulas", Path(__file__).with_name("engelhardt_bain.py"))
assert spec is not None and spec.loader is not None
formulas = importlib.util.module_from_spec(spec)
spec.loader.exec_module(formulas)

Case = namedtuple("Case", "function arguments value tolerance digits")
CASES = [
    Case("density", {"x": 3.6875, "k": 2.1875, "theta": 3.4375}, "0.0002003710231719383920456439", 1e-12, 23),
    Case("density", {"x": 1.65625, "k": 0.4609375, "theta": 0.4453125}, "0.1306240966777080032401341", 1e-12, 23),
    Case("density", {"x": 2.0625, "k": 0.796875, "theta": 1.84375}, "0.02685407724609005146403571", 1e-12, 23),
    Case(
        "density",
        {"x": 1.4202669262886047e-08, "k": 0.796875, "theta": 0.4453125},
        "17.64925716427437296896865",
        1e-12,
        23,
    ),
    Case("hazard", {"x": 1.15625, "k": 1.46875, "theta": 1.15625}, "0.9065856062511262867624062", 1e-12, 23),
    Case("hazard", {"x": 1.59375, "k": 1.90625, "theta": 0.4453125}, "0.2031612641181077326216804", 1e-12, 23),
    Case("hazard", {"x": 1.46875, "k": 0.890625, "theta": 1.59375}, "1.649829668418687917953404", 1e-12, 23),
    Case(
        "hazard",
        {"x": 2.0372681319713593e-09, "k": 3.4375, "theta": 3.5625},
        "1.661680058016254670493298e-20",
        1e-12,
        23,
    ),
    Case("hazard", {"x": 61865984.0, "k": 0.4453125, "theta": 1.03125}, "1.031250008965952781188172", 1e-12, 23),
    Case("sufficient_statistic", {"x": [0.515625, 1.15625, 1.46875, 3.3125, 3.4375]}, "9.890625", 1e-12, 23),
    Case(
        "sufficient_statistic",
        {"x": [0.4140625, 0.4765625, 0.546875, 0.734375, 0.859375, 1.34375, 2.0625, 3.5625]},
        "10.0",
        1e-12,
        23,
    ),
    Case(
        "sufficient_statistic",
        {"x": [0.3828125, 0.4765625, 0.609375, 0.921875, 0.984375, 1.65625, 2.6875]},
        "7.71875",
        1e-12,
        23,
    ),
    Case(
        "sufficient_statistic",
        {
            "x": [
                6.170012056827545e-09,
                6.6356733441352844e-09,
                8.614733815193176e-09,
                1.0011717677116394e-08,
                1.0011717677116394e-08,
                1.7229467630386353e-08,
                1.7229467630386353e-08,
            ],
        },
        "7.59027898311614990234375e-8",
        1e-12,
        23,
    ),
    Case(
        "sufficient_statistic",
        {"x": [49283072.0, 197132288.0, 343932928.0, 478150656.0, 494927872.0]},
        "1563426816.0",
        1e-12,
        23,
    ),
    Case("large_g_percentage_point", {"n": 6, "gamma": 0.734375}, "0.2941782454779589937657094", 1e-12, 23),
    Case("large_g_percentage_point", {"n": 7, "gamma": 0.3203125}, "-0.3821691949812803472812781", 1e-12, 23),
    Case("large_g_percentage_point", {"n": 8, "gamma": 0.578125}, "0.01195097512279777334469121", 1e-12, 23),
    Case("large_g_percentage_point", {"n": 2000, "gamma": 0.4140625}, "-0.1605515520367496918571141", 1e-12, 23),
    Case("asymptotic_percentage_point", {"g": 3.3125, "gamma": 0.3671875}, "-0.2339340793080954792456274", 1e-12, 23),
    Case("asymptotic_percentage_point", {"g": 0.4140625, "gamma": 0.546875}, "0.07173162316767490889046203", 1e-12, 23),
    Case("asymptotic_percentage_point", {"g": 1.78125, "gamma": 0.4609375}, "-0.06621993096037144294869781", 1e-12, 23),
    Case("asymptotic_percentage_point", {"g": 0.734375, "gamma": 0.703125}, "0.3414341142330981987412769", 1e-12, 23),
    Case(
        "asymptotic_covariance_theta_theta",
        {"n": 5, "k": 2.8125, "theta": 0.4765625},
        "0.09757016527979063226267741",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_theta_theta",
        {"n": 7, "k": 3.1875, "theta": 1.96875},
        "1.178045584910497347959293",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_theta_theta",
        {"n": 5, "k": 3.6875, "theta": 1.78125},
        "1.337366644605420388264444",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_theta_theta",
        {"n": 1, "k": 0.703125, "theta": 2.3125},
        "15.37711346089000346928281",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_theta_theta",
        {"n": 2000, "k": 0.640625, "theta": 0.671875},
        "0.0006746218474837371040298461",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_theta_theta",
        {"n": 1000000, "k": 0.828125, "theta": 1.40625},
        "0.00000535113945539506769344656",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_theta_theta",
        {"n": 200, "k": 0.828125, "theta": 2.6875},
        "0.09772105533852326089069323",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_theta_theta",
        {"n": 1000000, "k": 1.65625, "theta": 0.3515625},
        "0.0000002824789652550103724983127",
        1e-12,
        23,
    ),
    Case("mean_x_bar", {"k": 0.3828125, "theta": 0.4453125}, "0.8596491228070175438596491", 1e-12, 23),
    Case("mean_x_bar", {"k": 0.640625, "theta": 0.4765625}, "1.344262295081967213114754", 1e-12, 23),
    Case("mean_x_bar", {"k": 1.65625, "theta": 0.4140625}, "4.0", 1e-12, 23),
    Case("mean_x_bar", {"k": 1.53125, "theta": 1.46875}, "1.04255319148936170212766", 1e-12, 23),
    Case("mean_x_bar", {"k": 1.28125, "theta": 0.3671875}, "3.489361702127659574468085", 1e-12, 23),
    Case("variance_x_bar", {"n": 7, "k": 0.3984375, "theta": 0.953125}, "0.06265596805774177448458556", 1e-09, 23),
    Case("variance_x_bar", {"n": 7, "k": 0.2734375, "theta": 3.4375}, "0.003305785123966942148760331", 1e-09, 23),
    Case("variance_x_bar", {"n": 6, "k": 1.53125, "theta": 0.3984375}, "1.607586825579905164680251", 1e-09, 23),
    Case("variance_x_bar", {"n": 1, "k": 0.765625, "theta": 3.3125}, "0.06977572089711641153435386", 1e-09, 23),
    Case("variance_x_bar", {"n": 2000, "k": 2.9375, "theta": 0.3515625}, "0.01188345679012345679012346", 1e-09, 23),
    Case(
        "variance_x_bar",
        {"n": 1000000, "k": 3.9375, "theta": 1.15625},
        "0.000002945215485756026296566837",
        1e-09,
        23,
    ),
    Case("variance_x_bar", {"n": 200, "k": 0.3359375, "theta": 0.3828125}, "0.01146189087880049979175344", 1e-09, 23),
    Case(
        "variance_x_bar",
        {"n": 1000000, "k": 1.53125, "theta": 0.4609375},
        "0.000007207124389543234702671646",
        1e-09,
        23,
    ),
    Case("large_g_excess", {"n": 6}, "2.5", 1e-12, 23),
    Case("large_g_excess", {"n": 5}, "2.0", 1e-12, 23),
    Case("large_g_excess", {"n": 5}, "2.0", 1e-12, 23),
    Case("large_g_excess", {"n": 1}, "0.0", 1e-12, 23),
    Case("large_g_excess", {"n": 2000}, "999.5", 1e-12, 23),
    Case("large_g_excess", {"n": 1000000}, "499999.5", 1e-12, 23),
    Case("large_g_excess", {"n": 200}, "99.5", 1e-12, 23),
    Case("large_g_excess", {"n": 1000000}, "499999.5", 1e-12, 23),
    Case("asymptotic_conditional_mean", {"g": 2.9375}, "1.165443363207916861453168", 1e-12, 23),
    Case("asymptotic_conditional_mean", {"g": 0.859375}, "1.530974863710299032287063", 1e-12, 23),
    Case("asymptotic_conditional_mean", {"g": 3.9375}, "1.124315476336032704547829", 1e-12, 23),
    Case("asymptotic_conditional_mean", {"g": 1.96875}, "1.243494701418986976337861", 1e-12, 23),
    Case("asymptotic_conditional_mean", {"g": 0.734375}, "1.613071590137978400015845", 1e-12, 23),
    Case("asymptotic_covariance_k_k", {"n": 7, "k": 1.09375}, "0.2691678252630711773066412", 1e-12, 23),
    Case("asymptotic_covariance_k_k", {"n": 6, "k": 2.5625}, "1.943045283247525786432377", 1e-12, 23),
    Case("asymptotic_covariance_k_k", {"n": 8, "k": 1.28125}, "0.3318584651178653794884144", 1e-12, 23),
    Case("asymptotic_covariance_k_k", {"n": 1, "k": 0.3359375}, "0.1433292267042270354721886", 1e-12, 23),
    Case("asymptotic_covariance_k_k", {"n": 2000, "k": 0.859375}, "0.0005570984744147009386951195", 1e-12, 23),
    Case("asymptotic_covariance_k_k", {"n": 1000000, "k": 0.515625}, "0.0000003644478243002052552261035", 1e-12, 23),
    Case("asymptotic_covariance_k_k", {"n": 200, "k": 0.984375}, "0.007491375431135768701076604", 1e-12, 23),
    Case("asymptotic_covariance_k_k", {"n": 1000000, "k": 0.4453125}, "0.0000002645851569803685018393539", 1e-12, 23),
    Case(
        "asymptotic_covariance_k_theta",
        {"n": 8, "k": 0.3515625, "theta": 0.609375},
        "0.03427229790668144516750322",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_k_theta",
        {"n": 7, "k": 0.984375, "theta": 0.2734375},
        "0.05945536056456959286568734",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_k_theta",
        {"n": 6, "k": 0.640625, "theta": 2.0625},
        "0.3144532519527645947376108",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_k_theta",
        {"n": 1, "k": 3.4375, "theta": 0.4453125},
        "2.794845757199585871320468",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_k_theta",
        {"n": 2000, "k": 0.2890625, "theta": 0.3828125},
        "0.00006857586330860643004554544",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_k_theta",
        {"n": 1000000, "k": 0.2890625, "theta": 1.34375},
        "0.0000004814305505747063660340333",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_k_theta",
        {"n": 200, "k": 0.640625, "theta": 2.9375},
        "0.01343572985616357813878882",
        1e-12,
        23,
    ),
    Case(
        "asymptotic_covariance_k_theta",
        {"n": 1000000, "k": 1.90625, "theta": 0.953125},
        "0.000003114702087769783142257394",
        1e-12,
        23,
    ),
]


def by_name(result: Any) -> dict[str, Any]:
    return result if isinstance(result, dict) else {"": result}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.function)
def test_numpy_form(case: Case) -> None:
    results = by_name(getattr(formulas, case.function)(**case.arguments))
    for part, value in by_name(case.value).items():
        expected = float(value)
        assert abs(results[part] - expected) <= case.tolerance * (abs(expected) or 1)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.function)
def test_mpmath_form(case: Case) -> None:
    with mp.workdps(case.digits):
        results = by_name(getattr(formulas, f"{case.function}_mp")(**case.arguments))
    with mp.workdps(case.digits + 10):
        for part, value in by_name(case.value).items():
            expected = mp.mpf(value)
            assert abs(results[part] - expected) <= 10.0 ** (1 - case.digits) * (abs(expected) or 1)
