"""The explorer on problems of every shape: what it draws, hands back and refuses."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.spatial import ConvexHull, HalfspaceIntersection

import ipbarrier as ipb
from ipbarrier import labs
from ipbarrier._classroom.cli import main
from ipbarrier.labs._explorer.space import Space
from ipbarrier.labs._explorer.survey import Survey

LP = ipb.linear_program
HOMEWORK = LP([3, 5], [[1, 0], [0, 2], [3, 2]], [4, 12, 18], maximize=True)


def klee_minty(n):
    powers = np.subtract.outer(np.arange(n), np.arange(n)) + 1
    A = np.eye(n) + np.tril(2.0**powers, -1)
    return LP(2.0 ** np.arange(n)[::-1], A, 5.0 ** np.arange(1, n + 1), maximize=True)


# Each with some words that its picture must hold.
PROBLEMS = {
    "closed": (HOMEWORK, "drag the start"),
    "open": (LP([2, 3], [[-1, -2], [-3, -1]], [-4, -6]), "drag the start"),
    "uneven": (LP([-3e6, -5e-4], [[1e6, 2e-4], [3e6, 1e-4]], [4, 7]), "x₁, in units of 10⁻⁶"),
    "far": (LP([1, 2], [[1, 1]], [2e6 + 1.5], bounds=(1e6, 1e6 + 1)), "x₁ − 1000000"),
    "slacks": (ipb.examples.first_qp(), "drag the start"),
    "entropy": (ipb.examples.erikson(4, a=[1, 2, 3, 1]), "drag the start"),
    "segment": (LP([1, 2], [[1, 1], [-1, -1]], [2, -2]), "drag the start"),
    "line": (ipb.quadratic_program([[2]], [-6], bounds=(0, 2)), "one dimension"),
    "point": (LP([1, 2], A_eq=[[1, 1], [1, -1]], b_eq=[2, 0]), "a single point"),
    "polytope": (klee_minty(3), "drag to turn it"),
    "shadow": (klee_minty(6), "its 6 dimensions, projected on 2"),
    "infeasible": (LP([1, 1], [[1, 2], [-3, -1]], [2, -9]), "Infeasible"),
    "unbounded": (LP([-1, -1], [[1, -2], [-2, 1]], [2, 2]), "Unbounded"),
}


def words(lab):
    texts = ElementTree.fromstring(lab.frame().marks).iter("{http://www.w3.org/2000/svg}text")
    return " ".join(text.text or "" for text in texts)


def rebuilt(lab):
    names = {"lab": lab}
    exec(lab.code, names)
    return names["result"]


def highs(p):
    sign, bounds = -1 if p.maximize else 1, np.column_stack([p.lower, p.upper])
    return sign * linprog(sign * p.c, p.A_ub, p.b_ub, p.A_eq, p.b_eq, bounds).fun


@pytest.fixture(scope="module")
def shared():
    return labs.explore()


@pytest.fixture
def lab(shared):
    shared.reset()
    return shared


@pytest.mark.parametrize("name", PROBLEMS)
def test_any_problem_is_drawn_and_its_code_rebuilds_the_run(name):
    problem, expected = PROBLEMS[name]
    lab = labs.explore(problem)
    assert expected in words(lab)
    assert lab.result.status == (name if name in ("infeasible", "unbounded") else "optimal")
    assert np.array_equal(rebuilt(lab).trace.x, lab.result.trace.x)
    for method in lab.frame().offered["method"]:
        frame = lab.frame(method=method, beside="exact", k=2)
        assert not re.search(r"nan|inf\b", frame.text + frame.marks.decode())


@pytest.mark.parametrize("name", ["r", "omega", "zeta", "n", "k"])
def test_as_it_opens_each_slider_changes_the_picture(lab, name):
    def pixels():
        return np.asarray(lab.picture.pixels().reduce(2), dtype=int)

    before, values = pixels(), lab.controls[name].values
    lab.set(**{name: values[values.index(lab.values[name]) + 3]})
    assert (abs(pixels() - before).max(axis=2) > 60).sum() > 300


def test_every_example_method_and_rule_draws(lab):
    for example in lab.controls["example"].values:
        for n in (4, 6, 16):
            assert re.search(r"optimum .* steps?, ", lab.frame(example=example, n=n).text)
    linear = {"example": "polygon, linear f", "radau": True, "radau_minorant_one_log": True}
    for method in lab.controls["method"].values:
        for step in lab.frame(method=method, **linear).offered["step"]:
            text = lab.frame(method=method, step=step, k=1, **linear).text
            assert re.search(f"{step}: (\\d+ steps|cut off)", text)


def test_the_run_is_the_solver_s_own(lab):
    lab.set(r=0.4, omega=0.5, zeta=0.8, n=10)
    direct = ipb.solve(lab.problem, step="majorant", r=0.4, omega=0.5, zeta=0.8, tol=1e-6)
    assert np.array_equal(direct.trace.x, lab.result.trace.x)
    assert lab.problem.b_ub.size == 8


@pytest.mark.parametrize("name", ["closed", "open", "uneven", "slacks", "polytope", "shadow"])
def test_the_path_is_within_four_pixels_of_the_exact_centres(name):
    space = Space(PROBLEMS[name][0])
    path = Survey(space, space.problem).path()
    rs = np.geomspace(path.rs[0], path.rs[-1] * 100, 40)
    exact = space.shares(ipb.central_path(space.problem, rs))
    drawn = space.shares([path.at(r) for r in rs])
    assert abs(drawn - exact)[(abs(exact - 0.5) < 0.5).all(axis=1)].max() < 4 / 364


def test_faces_and_shadows_agree_with_qhull():
    random = np.random.default_rng(0)
    for n in (3, 5):
        A, b = random.normal(size=(12, n)), 1 + random.random(12)
        space = Space(LP(random.normal(size=n), A, b, bounds=(-3, 3)))
        G, h = np.vstack([A, np.eye(n), -np.eye(n)]), np.append(b, np.full(2 * n, 3))
        vertices = HalfspaceIntersection(np.column_stack([G, -h]), np.zeros(n)).intersections
        ours = np.vstack([face.corners for face in space.faces]) if n == 3 else space.shadow
        theirs = ConvexHull(space.shares(vertices)).volume
        assert ConvexHull(ours).volume == pytest.approx(theirs, rel=5e-3)


def test_drags_change_the_problem_that_is_handed_back():
    lab = labs.explore(HOMEWORK)
    assert lab.drag("start", (3, 1)).problem.x0 == pytest.approx([3, 1], abs=0.05)
    assert lab.drag("start", (5, 1)).problem.x0[0] < 4  # it stops at the wall
    assert lab.drag("wall 2", (1, 5)).problem.b_ub.tolist() == [4, 10, 18]
    assert lab.drag("wall 1", (2, 1)).problem.x0[0] < 2  # the wall pushes the start
    lab.drag("corner of walls 1 and 2", (2.2, 5.6))
    assert lab.result.x == pytest.approx([2.2, 5.6], abs=0.03)
    lab.set(angle=-180)
    assert lab.problem.c == pytest.approx([-3, -5], abs=0.02)
    assert lab.result.fun == pytest.approx(highs(lab.problem), abs=1e-5)
    assert np.array_equal(rebuilt(lab).trace.x, lab.result.trace.x)
    lab.reset()
    assert lab.result.fun == pytest.approx(36, abs=1e-4)
    assert HOMEWORK.b_ub.tolist() == [4, 12, 18]


def test_walls_and_corners_stop_at_round_numbers():
    lab = labs.explore(HOMEWORK)
    assert lab.drag("wall 1", (2.987, 1)).problem.b_ub[0] == 3
    walls = lab.values["walls"]
    assert lab.drag("wall 1", (3.011, 2)).values["walls"] == walls
    assert lab.drag("wall 1", (3.1, 2)).values["walls"] != walls


@pytest.mark.parametrize("name", ["slacks", "entropy"])
def test_the_optimum_follows_a_target_that_is_dragged_inside(name):
    lab = labs.explore(PROBLEMS[name][0]).drag("objective", (1, 0.8))
    assert lab.result.x[:2] == pytest.approx([1, 0.8], abs=0.05)
    assert np.array_equal(rebuilt(lab).trace.x, lab.result.trace.x)


def test_walls_come_and_go_and_each_problem_keeps_its_own(lab):
    lab.set(example="polygon, linear f")
    before = lab.result.fun
    lab.add_wall()
    assert lab.problem.b_ub.size == 5
    assert lab.result.fun == pytest.approx(highs(lab.problem), abs=1e-4)
    assert lab.result.fun > before + 0.1
    assert lab.set(n=4).problem.b_ub.size == 2
    lab.set(n=6).remove_wall()
    assert lab.result.fun == pytest.approx(before, abs=1e-4)
    for _ in range(6):
        lab.remove_wall()
    assert lab.error is None
    assert lab.result.status == "unbounded"
    with pytest.raises(ValueError, match="no wall left"):
        lab.remove_wall()


@pytest.mark.parametrize("name", ["closed", "open", "uneven", "slacks", "entropy", "infeasible"])
def test_no_drag_breaks_it(name):
    lab, random = labs.explore(PROBLEMS[name][0]), np.random.default_rng(1)
    for _ in range(10):
        handle = random.choice(lab.frame().handles)
        left, top, right, bottom = handle.box
        to = random.uniform((left, top), (right, bottom))
        lab._follow(handle.label, handle.at[0], to, True)
        assert lab.error is None
        assert "cannot run" not in lab.text


def test_a_contradiction_and_a_ray_are_spelt_out():
    # 3(x₁ + 2x₂) - (3x₁ + x₂) - 5x₂ = 0 and 3·2 - 9 = -3; the wall x₁ ≥ 0 plays no part.
    proof = words(labs.explore(PROBLEMS["infeasible"][0]))
    assert "3 × (x₁ + 2 x₂ ≤ 2) 1 × (−3 x₁ − x₂ ≤ −9) 5 × (−x₂ ≤ 0)" in proof
    assert "leaves 0 ≤ −3." in proof
    escape = words(labs.explore(LP([-3, 1], [[0, 1]], [2])))
    assert "d = (1, 0)" in escape
    assert "f falls by 3 for" in escape


def test_a_reader_s_rules_join_the_menus():
    def timid(line):
        return 0.5 / (1 + line.decrement)

    lab = labs.explore(HOMEWORK, step="radau", beside=timid, rules={"wild": lambda line: 1e9})
    assert re.search(r"radau: \d+ steps.* timid: \d+ steps", lab.text)
    assert "step=timid" in lab.set(step="timid").code
    assert "0 < t < line.boundary" in words(lab.set(step="wild"))
    assert "timid" not in lab.frame(method="projective").offered["step"]


def test_idle_controls_are_greyed(lab):
    assert not {"r", "omega", "zeta", "n", "k"} & lab.frame().greyed.keys()
    assert {"zeta", "n"} <= lab.frame(example="Menniche 1").greyed.keys()
    assert {"r", "omega"} <= lab.frame(method="projective").greyed.keys()
    assert "azimuth" not in lab.frame(example="paired LP").greyed


def test_r_follows_the_scale_of_f():
    small, large = (labs.explore(LP([-s, -2 * s], [[1, 1]], [1])) for s in (1e-6, 1e6))
    assert large.values["r"] / small.values["r"] == pytest.approx(1e12)


def test_a_function_of_n_gives_a_family():
    lab = labs.explore(klee_minty, n=2)
    assert lab.set(n=5).problem.n == 5
    assert lab.result.fun == pytest.approx(5**5, rel=1e-5)


def test_names_stay_text():
    names = "<script>$x^$\x00", "</text>&"
    lab = labs.explore(replace(HOMEWORK, name="<b>$a$</b>", variable_names=names))
    assert "<script>$x^$ " in words(lab)
    assert "</text>&" in words(lab)
    assert lab.controls["example"].texts == ["<b>$a$</b>"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"problem": "afiro.mps"}, "needs a Problem"),
        ({"problem": lambda n: n}, "needs a Problem"),
        ({"problem": ipb.examples.chain_qp(100_000)}, "at most .* plots.overview"),
        ({"problem": LP(np.ones(200), np.ones((200, 200)), np.ones(200))}, "nonzero entries"),
        ({"n": 7}, "even n"),
        ({"r": 0}, "positive number"),
        ({"step": "curvature"}, "takes the steps"),
        ({"method": "interior-exterior"}, "linear programs only"),
        ({"rules": ["radau"]}, "must hold functions"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        labs.explore(**arguments)


def test_present_refuses_a_bad_file_before_it_starts(tmp_path, capsys):
    (tmp_path / "bad.mps").write_text("not a model")
    for arguments in [("explore", "bad.mps"), ("explore", "missing.mps"), ("03", "bad.mps")]:
        assert main(["present", arguments[0], str(tmp_path / arguments[1])]) == 1
        assert capsys.readouterr().err.startswith("ipbarrier present: ")
