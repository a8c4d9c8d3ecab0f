"""The site's pages, as files: what a notebook becomes, and what happens to a reader's folder."""

import json
from unittest.mock import Mock

import nbformat
import pytest
from bs4 import BeautifulSoup

from ipbarrier._classroom import course
from ipbarrier._classroom.cli import main
from ipbarrier._classroom.files import deliver
from ipbarrier._classroom.site import links, outline, prose
from ipbarrier._classroom.solutions import without_solutions

LESSON = [
    "# 07 · A lesson\n\n**Is $a<b$?**\n\n## 1. The start",
    "#### Theorem 7.1\n\n**A name.** It holds:\n\n$$\na < b, \\qquad c = d \\tag{7.1}\n$$\n\n"
    "**Proof.** Look.",
    "By Theorem 7.1 and (7.1), but not the paper's Theorem 7.1 or their equations (7.1) and (7.1).",
    "### Exercise 7.1 (pencil): try\n\n<details><summary>Hint</summary>\n\nA nudge.\n\n</details>"
    "\n\n<details><summary>Solution</summary>\n\nA secret.\n\n<details><summary>More</summary>"
    "\n\nA secret.\n\n</details>\n\nA secret.\n\n</details>\n\nGo on.",
    "<details><summary>Solution</summary>\n\nA secret.\n\n</details>",
]
COURSE = {
    "glossary": ["# Glossary\n\n[It](07_lesson.ipynb#Theorem-7.1), and Exercise 7.1."],
    "A_text": ["# Appendix A · A text"],
    "07_lesson": LESSON,
}


def notebook(texts):
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text) for text in texts])


@pytest.fixture
def site(tmp_path, monkeypatch):
    """Where a small course of our own will be exported."""
    (tmp_path / "course").mkdir()
    for name, texts in COURSE.items():
        nbformat.write(notebook(texts), tmp_path / "course" / f"{name}.ipynb")
    monkeypatch.setattr(course, "course_folder", lambda: tmp_path / "course")
    return tmp_path / "pages à lire"


def exported(site, name, *flags):
    assert main(["export", str(site), "--still", *flags]) == 0
    return BeautifulSoup((site / name).read_text(encoding="utf-8"), "html.parser")


def holding(folder, word):
    return {path.name for path in folder.rglob("*.*") if word in path.read_bytes()}


def test_the_contents_come_from_the_folder(site):
    page = exported(site, "index.html")
    assert [part.text for part in page.select(".part")] == ["Lessons", "Appendices", "Reference"]
    assert [(a["href"], a.text) for a in page.select(".cards a")] == [
        ("07_lesson.html", "A lesson"),
        ("A_text.html", "A text"),
        ("glossary.html", "Glossary"),
    ]
    assert page.select_one(".cards math").text == "a<b"


def test_a_result_is_boxed_without_its_proof_and_only_our_own_numbers_are_linked(site):
    page = exported(site, "07_lesson.html")
    box = page.find(id="Theorem-7.1").parent
    assert box["class"] == ["result", "theorem"] and "Proof" not in box.text
    clauses = box.find(id="Equation-7.1").select(".math")
    assert [clause["data-tex"] for clause in clauses] == ["a < b,", "c = d"]
    sentence = box.find_next_siblings("p")[1]
    assert [a["href"] for a in sentence("a")] == ["#Theorem-7.1", "#Equation-7.1"]
    glossary = BeautifulSoup((site / "glossary.html").read_bytes(), "html.parser")
    assert [a["href"] for a in glossary.select("article p a")] == [
        "07_lesson.html#Theorem-7.1",
        "07_lesson.html#Exercise-7.1-(pencil):-try",
    ]


@pytest.mark.parametrize(
    ("text", "linked"),
    [
        ("Theorems 7.1 and 7.2, but not 7.1.", ["7.1", "7.2"]),
        ("Theorems 7.2, 7.9 and 7.1", ["7.2", "7.1"]),
        ("Its minimiser is the root (7.1), by our Theorem 7.2.", ["(7.1)", "Theorem 7.2"]),
        ("The paper's Theorem 7.1 is our Theorem 7.2.", ["Theorem 7.2"]),
        ("Their own Theorem 7.1 and Theorem 7.2, and its Theorems 7.1 to 7.2", []),
        ("| Its equation (7.1) | Theorem 7.1 |\n|---|---|", ["Theorem 7.1"]),
        ("Theorem 7.12 and Theorem 7.1.2", []),
    ],
)
def test_a_mention_is_linked_unless_it_is_another_texts(text, linked):
    known = [("Theorem", "7.1"), ("Theorem", "7.2"), ("Equation", "7.1")]
    body = outline.parse(prose.markdown(text))
    words = body.text
    links.link("a.html", body, {key: "b.html#{}-{}".format(*key) for key in known})
    assert [a.text for a in body("a")] == linked and body.text == words
    assert all(a["href"].endswith(a.text.strip("()")[-3:]) for a in body("a"))


def test_only_a_table_of_sentences_is_labelled_for_a_phone():
    def labels(last):
        cell = outline.parse(prose.markdown(f"| A | $b$ | C |\n|-|-|-|\n| 1 | 2 | {last} |"))
        outline.box_statements(cell)
        return [each["data-heading"] for each in cell.select(".wordy td")]

    assert labels("Many words. " * 6) == ["A", "b", "C"] and labels("3") == []


def test_a_heuristic_stands_outside_the_definition_before_it():
    cell = outline.parse(prose.markdown("#### Definition 7.1\n\nSo.\n\n**Heuristic.** Perhaps."))
    outline.box_statements(cell)
    assert cell.select_one(".definition").text.split() == ["Definition", "7.1", "So."]


@pytest.mark.parametrize(
    ("text", "formulas"),
    [
        ("$a_1 * b_2$ and $c_1 * d$", ["a_1 * b_2", "c_1 * d"]),
        ("| a | b |\n|---|---|\n| $|x|$ | `$y$` |", ["|x|"]),
        ("It costs \\$5, or \\$6.\n\n```python\nprint('$x$')\n```", []),
        ("> So\n> $$\n> a\n> > b\n> $$", ["a > b"]),
        ("$$\\left( a \\qquad b \\right) \\qquad c$$", ["\\left( a \\qquad b \\right)", "c"]),
        ('$f\'(x) < \\text{"a" \\& b}$', ['f\'(x) < \\text{"a" \\& b}']),
    ],
)
def test_formulas_pass_through_markdown_whole(text, formulas):
    parsed = BeautifulSoup(prose.markdown(text), "html.parser")
    page = BeautifulSoup(prose.with_mathml(parsed.decode()), "html.parser")
    assert [formula["data-tex"] for formula in page.select(".math")] == formulas
    assert len(page.select(".math > math")) == len(formulas)


def test_no_solutions_leaves_none_in_any_file_even_over_an_earlier_export(site):
    exported(site, "07_lesson.html")
    assert holding(site, b"A secret") == {"07_lesson.html", "07_lesson.ipynb"}
    page = exported(site, "07_lesson.html", "--no-solutions")
    assert holding(site, b"A secret") == set()
    assert "A nudge." in page.text and "Go on." in page.text


def test_copy_without_solutions_keeps_all_else(tmp_path):
    assert main(["copy", str(tmp_path), "--no-solutions"]) == 0
    assert holding(tmp_path, b"<summary>Solution") == set()
    for path in course.lessons():
        whole, cut = course.read(path), course.read(tmp_path / path.name)
        nbformat.validate(cut)
        assert json.dumps(cut).count("<summary>Hint") == json.dumps(whole).count("<summary>Hint")
        code = [[cell for cell in book.cells if cell.cell_type == "code"] for book in (whole, cut)]
        assert code[0] == code[1]


def test_lab_keeps_a_folder_without_solutions_so_and_copy_puts_them_back(tmp_path, monkeypatch):
    monkeypatch.setattr("jupyterlab.labapp.LabApp.initialize_server", Mock())
    assert main(["copy", str(tmp_path), "--no-solutions"]) == 0
    lost = course.lessons(tmp_path)[2]
    lost.unlink()
    assert main(["lab", str(tmp_path)]) == 0
    assert lost.exists() and holding(tmp_path, b"<summary>Solution") == set()
    assert main(["copy", str(tmp_path)]) == 0
    lost.unlink()
    assert main(["lab", str(tmp_path)]) == 0
    assert lost.read_bytes() == course.lessons()[2].read_bytes()


def test_a_cell_that_was_only_a_solution_goes():
    assert len(without_solutions(notebook(LESSON)).cells) == len(LESSON) - 1


def test_an_earlier_export_is_renewed_and_a_readers_files_are_kept(site, capsys):
    deliver(dict.fromkeys(["index.html", "07_lesson.html", "course.css"], b"released"), site)
    (site / "07_lesson.html").write_text("mine")
    (site / "glossary.html").write_text("mine too")
    assert exported(site, "index.html").h1.text == "Barrier interior-point methods"
    assert holding(site, b"mine too") == {"glossary.html"}
    assert (site / "07_lesson.html").read_text() == "mine"
    assert (site / "course.css").exists()  # the reader's page still needs it
    assert "Kept your 07_lesson.html" in capsys.readouterr().out
