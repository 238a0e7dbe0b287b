"""`hypercheb poisson`, its problem files, its saved solutions and its examples."""

import math
from decimal import Decimal
from pathlib import Path

import pytest

from programs import PRECISIONS, SOURCE, cells, chain, needs_quad, refused, run, run_json

EXAMPLES = SOURCE / "docs/examples"
F1 = "exp(sum(i,x[i])/Q)"
F1_FLAGS = ["--source", f"-{F1}/Q", "--dirichlet", F1]


def write(text, name="problem.toml", encoding="utf-8"):
    Path(name).write_text(text, encoding=encoding)
    return name


def test_the_exit_time_in_ten_dimensions():
    shown = run("poisson", "--dim", 10, "--source", 1, "--at", 0).stdout
    assert "0.1200659973" in shown and "error estimate" in shown


def test_the_torsion_example_against_the_series_of_a_rectangle():
    odd = range(1, 2000, 2)
    constant = 2 / 3 * (1 - 96 / math.pi**5 * sum(math.tanh(n * math.pi) / n**5 for n in odd))
    stress = 1 - 8 / math.pi**2 * sum(1 / (n * n * math.cosh(n * math.pi)) for n in odd[:20])
    found = run_json("poisson", EXAMPLES / "torsion.toml", "-o", "u.h5")
    assert 2 * found["integral"] == pytest.approx(constant, rel=1e-10)
    at_side = run_json("eval", "u.h5", "--at", "0,0.5", "--gradient")
    assert at_side["gradients"][0] == pytest.approx([0, -stress], abs=1e-9)


def test_the_slab_and_exit_time_examples():
    slab = run_json("poisson", EXAMPLES / "slab.toml", "--at", 0)
    assert slab["converged"] and slab["true_error"] < 1e-10 * slab["values"][0]
    found = run_json("poisson", EXAMPLES / "exit-time.toml", "--at", 0, "--at", 0.5)
    assert found["values"] == pytest.approx([0.059318551026907462, 0.017589975464247167], rel=1e-10)


def test_each_kind_of_face_as_flags_and_as_a_file():
    # u = x^2 y + 1
    file = write("""dim = 2
        box = [[0, 1], ["-pi", 2]]
        source = "3*(x^2*y + 1) - 2*y"
        reaction = 3
        [boundary]
        x1_max = { neumann = "2*y" }
        all = { dirichlet = "x^2*y + 1" }
        x2_max = { robin = "2*x^2 + 1 + x^2/100", alpha = 1, beta = 0.01 }""")
    flags = """--dim 2 --box 0:1,-pi:2 --source 3*(x^2*y+1)-2*y --reaction 3 --neumann x1_max:2*y
        --dirichlet x^2*y+1 --robin x2_max:1,0.01,2*x^2+1+x^2/100""".split()
    for problem in [[file], flags, [file, "--method", "hybrid", "--level", 4]]:
        found = run_json("poisson", *problem, "--at", "0.5,-3")
        assert found["values"] == pytest.approx([0.25], abs=1e-11)


def test_flags_override_the_file_and_drop_its_exact_solution():
    file = write('dim = 3\r\nsource = 2\r\nexact = "1 - x^2"\r\n', encoding="utf-16")
    assert run_json("poisson", file, "--dim", 1)["true_error"] < 1e-14
    found = run_json("poisson", file, "--dim", 1, "--source", 4, "--at", 0)
    assert found["values"] == pytest.approx([2]) and "true_error" not in found


@needs_quad
def test_quad_keeps_its_digits():
    file = write("dim = 5\nreaction = 0.1\nsource = 0.7\n[boundary]\nall = { neumann = 0 }")
    found = run_json("poisson", file, "--precision", "quad", "--tolerance", 1e-28, "--at", 0.3,
                     number=Decimal)
    assert abs(found["values"][0] - 7) < Decimal("1e-28")


@pytest.mark.parametrize("precision", PRECISIONS)
@pytest.mark.parametrize("how", ["--dim 2", "--dim 8", "--dim 2 --method hybrid --level 30"])
def test_a_saved_solution_gives_the_same_numbers(precision, how):
    words = ["poisson", *how.split(), *F1_FLAGS, "--precision", precision, "--at", 0.5]
    solved = run_json(*words, "-o", "u.h5", number=Decimal)
    loaded = run_json("eval", "u.h5", "--at", 0.5, "--gradient", number=Decimal)
    assert loaded["values"] == solved["values"]
    slopes = [float(slope) for slope in loaded["gradients"][0]]
    tolerance = 1e-3 if precision == "single" else 1e-9
    assert slopes == pytest.approx([math.exp(0.5) / len(slopes)] * len(slopes), abs=tolerance)
    described = run_json("info", "u.h5", number=Decimal)
    for key in ["integral", "error_estimate", "boundary_residual"]:
        assert described[key] == solved[key]


def test_a_separated_solution_is_plotted_and_checked():
    for name in ["u.h5", "again.h5"]:
        run("poisson", "--dim", 6, "--source", 1, "-o", name)
    assert Path("u.h5").read_bytes() == Path("again.h5").read_bytes()
    run("plot", "u.h5", "--axes", "2,5", "--at", 0.5, "-o", "slice.svg")
    assert "<svg" in Path("slice.svg").read_text()
    assert run_json("eval", "u.h5", "--at", 0.99)["warnings"] == []
    assert "outside" in refused("eval", "u.h5", "--at", 1.5)
    Path("cut.h5").write_bytes(Path("u.h5").read_bytes()[:-100])
    refused("eval", "cut.h5", "--at", 0, code=3)


def test_zero_data_is_saved_and_read():
    run("poisson", "--dim", 9, "-o", "u.h5")
    found = run_json("eval", "u.h5", "--at", 0.1, "--gradient")
    assert found["values"] == [0] and found["gradients"] == [[0] * 9]


def test_a_jump_is_solved_with_a_warning():
    found = run_json("poisson", "--dim", 4, "--dirichlet", "x3_max:1", "--at", 0)
    assert found["values"] == pytest.approx([1 / 8], abs=1e-10)
    assert "jump" in found["warnings"][0]


def test_the_hybrid_method_says_how_good_it_is():
    hybrid = "--dim 10 --method hybrid --shape total --points leja --at 0".split()
    smooth = run_json("poisson", *hybrid, "--level", 8, *F1_FLAGS, "--exact", F1, "--at", 0.5)
    assert smooth["values"] == pytest.approx([1, math.exp(0.5)], abs=1e-8)
    assert smooth["warnings"] == []
    assert 0.99 < smooth["error_estimate"] / smooth["true_error"] < 1.5
    poor = run_json("poisson", *hybrid, "--level", 4, "--source", 1)
    assert poor["error_estimate"] > abs(poor["values"][0] - 0.120065997331455) > 1e-3
    assert "raise the level" in poor["warnings"][0]
    judged = run_json("poisson", *hybrid, "--level", 4, "--source", 1, "--tolerance", 1e-3, code=1)
    assert judged["converged"] is False


def test_unresolved_data_is_exit_1_with_the_accuracy_reached():
    u = "sin(6*x*y*z)"
    source = f"36*((y*z)^2 + (x*z)^2 + (x*y)^2)*{u}"
    found = run_json("poisson", "--dim", 3, "--source", source, "--dirichlet", u, "--exact", u,
                     "--max-samples", 3000, "-o", "u.h5", code=1)
    assert not found["converged"] and found["error_estimate"] >= found["true_error"]
    assert "not reached" in run("eval", "u.h5", "--at", 0).stderr


@pytest.mark.parametrize("text, cause", [
    ("sorce = 1", "line 2: unknown key 'sorce'; did you mean 'source'?"),
    ("[boundary]\nx1_mx = { neumann = 0 }", "did you mean 'x1_max'"),
    ("[boundary]\nx3_max = { neumann = 0 }", "to x2_max"),
    ("[boundary]\nx1_max = { neumann = 0, dirichlet = 1 }", "two conditions"),
    ("[boundary]\nx1_max = { neumann = 0 }\nx1_max = { dirichlet = 1 }", "x1_max"),
    ("[boundary]\nx1_max = { neuman = 0 }", "did you mean 'neumann'"),
    ("[boundary]\nx1_max = { neumann = 0, beta = 2 }", "needs { dirichlet"),
    ("[boundary]\nx1_max = 0", "needs { dirichlet"),
    ("[boundary]\nall = { robin = 0, alpha = 1 }", "'beta' is missing"),
    ("[boundary]\nx2_min = { robin = 0, alpha = 0, beta = 0 }", "line 3: face x2_min"),
    ("[boundary]\nx2_min = { robin = 0, alpha = -1, beta = 1 }", "same sign"),
    ("reaction = '1/0'", "line 2"),
    ("drift = [1, 2, 3]", "line 2: the drift has 3 entries"),
    ("diffusion = { x3 = 1 }", "unknown axis 'x3'"),
    ("diffusion = { x = 1, x1 = 2 }", "given twice"),
    ("periodic = ['x2']\n[boundary]\nx2_min = { neumann = 0 }", "line 4: x2 is periodic"),
    ("breakpoints = { x1 = [0, 5] }", "line 2: the breakpoint x1 = 5"),
    ("time = 1", "belongs to the heat equation"),
    ("source = 't'", "unknown name 't'"),
    ("source = nan", "must be finite"),
    ("source = 'log(x)'", "the source: the function is"),
    ("[boundary]\nall = { dirichlet = '1/(y - 1)' }", "is inf at the point"),
    ("source = 'x3'", "x1 to x2"),
    ("tolerance = 1e-20", "quad"),
    ("tolerance = 0", "tolerance"),
    ("box = [[0, 1], [2, 2]]", "axis 2"),
    ("box = [[0, 1], [0, 1], [0, 1]]", "3 intervals"),
    ("source = 1\nbox = [0, 1]\n[boundary]\nall = { neumann = 0 }", "the defect is 1;"),
])
def test_a_bad_problem_file_is_refused_with_its_cause(text, cause):
    assert cause in refused("poisson", write("dim = 2\n" + text), "-o", "u.h5")


@pytest.mark.parametrize("flags, cause", [
    ("--source 1", "--dim or a problem file"),
    ("--dim 2 --dirichlet 0 --neumann 0", "two conditions"),
    ("--dim 2 --robin 1,2", "ALPHA,BETA,DATA"),
    ("--dim 2 --level 5", "--method hybrid"),
    ("--dim 2 --method hybird", "did you mean 'hybrid'"),
    ("--dim 2 --at 2", "outside"),
    ("--dim 2 --drift 1 --drift 2", "--drift is given twice"),
    ("--dim 2 --flux x3_min", "--flux: unknown face"),
    ("--dim 2 --periodic 2", "--periodic: unknown axis"),
    ("--dim 2 --box 0:1 --diffusion x", "--neumann x1_min:0"),
    ("--dim 1001", "at most 1000"),
])
def test_bad_flags_are_refused_with_their_cause(flags, cause):
    assert cause in refused("poisson", *flags.split())


def test_the_stages_and_a_study_take_a_problem_file():
    slab = EXAMPLES / "slab.toml"
    chain(Path(), "--dim 3 --level 16 --shape total", "--points leja", f"--problem {slab}")
    staged = run_json("eval", "solution.h5", "--at", 0.1)["values"]
    assert staged == pytest.approx(run_json("poisson", slab, "--at", 0.1)["values"], rel=1e-9)
    assert str(SOURCE).encode() not in Path("solution.h5").read_bytes()
    torsion = EXAMPLES / "torsion.toml"
    assert "dimension 2" in refused("assemble", "quadrature.h5", "--problem", torsion, "-o", "s.h5")

    write(slab.read_text(), "slab.toml")
    study = write("""title = "Slab"
        [[table]]
        name = "slab"
        kind = "poisson"
        settings = { dim = 3, problems = ["slab.toml"], shape = "total", points = "leja" }
        cases = [{ level = 16 }]""", "study.toml")
    run("reproduce", study, "--out", "out")
    assert cells("out")["slab", "level=16", "slab_max"] < 1e-7


def test_the_beyond_study(study):
    found = cells(study("beyond"))
    assert found["f1-high-dimension", "dim=10 level=8", "f1_max"] < 1e-8
    for (table, case, quantity), error in found.items():
        if quantity == "centre_error":
            estimate = found[table, case, "relative_estimate"]
            assert error < estimate and (estimate < 1e-10 or "hybrid" in table)


def test_an_exact_solution_of_another_problem_gets_a_warning():
    words = "poisson --dim 2 --dirichlet exp(x+y) --exact exp(x+y) --method separated".split()
    assert "that sign" in run_json(*words, "--source", "2*exp(x+y)")["warnings"][0]
    found = run_json(*words, "--source", "-2*exp(x+y)", "--at", 0, "--gradient")
    assert not found["warnings"]
    assert found["gradients"][0] == pytest.approx([1, 1], abs=1e-9)


def test_the_stages_say_that_they_measure_no_error(artifacts):
    Path("one.toml").write_text("dim = 3\nsource = 1\ntolerance = 1e-12")
    done = run("assemble", artifacts / "quadrature.h5", "--problem", "one.toml", "-o", "system.h5")
    assert "tolerance" in done.stderr
    assert "only of rounding" in run("solve", "system.h5", "-o", "solution.h5").stdout
