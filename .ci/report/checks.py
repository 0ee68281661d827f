"""What must hold in every browser. Each check gets `visit(case, fragment, size)`, and compares with the run's files."""

import decimal
import math

from page import number, wait_for

SPECIES = "ABC"


def assert_true_digits(text, exact):
    """A text must be within one unit of its last digit, or be a true bound."""
    if text.startswith("<"):
        assert exact < number(text[1:]), f"{text} for {exact}"
    else:
        unit = 10.0 ** decimal.Decimal(text.replace("−", "-")).as_tuple().exponent
        assert abs(number(text) - exact) <= (unit if number(text) else 0), f"{text} for {exact}"


def assert_all_close(texts, exact, tolerance=1e-5):
    assert len(texts) == len(exact), texts
    assert all(math.isclose(number(text), value, rel_tol=tolerance) for text, value in zip(texts, exact)), (texts, exact)


def cell_at(cells, **point):
    return min(cells, key=lambda cell: sum((cell[axis] - position) ** 2 for axis, position in point.items()))


def check_the_balance_and_flows_are_those_of_the_history(visit):
    page = visit("line")
    history = page.table("history.csv")
    rows = page.js("[...document.querySelectorAll('#books tr:not(.head)')].map(row => [...row.cells].map(cell => cell.textContent))")
    label, *rates = rows.pop(0)
    assert label == "Made by reactions"
    assert_all_close(rates, [40 * (history[-1][f"reacted_{name}"] - history[-2][f"reacted_{name}"]) / 1e-7 for name in SPECIES])
    expected = [("Out through left", -1, "flow_left."), ("Out through wall", -1, "flow_wall."), ("Held at the start", 0, "mass_"),
                ("Made by reactions", -1, "reacted_"), ("Out through left", -1, "outflow_left."),
                ("Out through wall", -1, "outflow_wall."), ("Held at the end", -1, "mass_")]
    assert [row[0] for row in rows] == [label for label, _, _ in expected] + ["Unexplained"], rows
    for row, (_, step, prefix) in zip(rows, expected):
        assert_all_close(row[1:], [40 * history[step][prefix + name] for name in SPECIES])
    assert all(abs(number(text)) < 1e-10 for text in rows[-1][1:]), rows[-1]
    page.js("document.getElementById('moles').click()")
    page.move("frame", "Left")
    for title, prefix in [("Flow out through left", "flow_left."), ("Amount out through wall", "outflow_wall."),
                          ("Made by reactions", "reacted_"), ("Amount held", "mass_")]:
        assert_all_close(page.values(title)[1:], [history[1235][prefix + name] for name in SPECIES])
    assert page.text("#status") == "completed" and "not tested for a steady state" in page.text("#ending")


def check_probes_are_read_at_the_sliders_time_though_thinned(visit):
    page, title = visit("line", "#t=0"), "Probe: <b>middle"
    probes = page.table("probes.csv")
    assert "of the 2,500 steps are shown" in page.texts(title, ".note")[0]
    for step in 433, 1234, 1235:
        page.move("frame", "Right")
        place, *values = page.values(title)
        assert_all_close([place[4:], *values], list(probes[step].values()))


def check_a_profile_is_read_by_pointer_tap_and_keys(visit):
    page, title = visit("line"), "Mole fractions"
    cells = page.table("final.csv")
    page.point(title, 0.51)
    assert page.values(title)[0] == "x = 0.51, in felt"
    page.point(title, 0.01)
    assert page.values(title)[0] == "x = 0.01, in free fluid, at left"
    page.move("frame", "Home")
    assert number(page.values(title)[1]) == 0.1
    page.move("frame", "End")
    page.browser.point(0, 0)
    page.tap(title, 0.09)
    page.press_on(title, "Right", "Right", "Left")
    assert page.values(title)[0] == "x = 0.11, in free fluid"
    for text, name in zip(page.values(title)[1:], SPECIES):
        assert_true_digits(text, cell_at(cells, x=0.11)[name])
    page.press_on(title, "End")
    assert page.values(title) == ["x = 0.99, in plug (solid)", "–", "–", "–"]
    walls = page.js("[...document.querySelectorAll('.wall')].map(wall => Math.round(parseFloat(wall.style.left)))")
    assert walls == [0, 90], walls


def check_the_address_follows_and_is_followed(visit):
    page = visit("line")
    page.move("frame", "Home", "Right")
    page.has_address("#t=4.33e-5")
    copied = page.js("document.getElementById('time').firstChild.data")
    assert "−" in copied
    for fragment, step in [("t=1.235e-4", "1,235"), (copied, "433"), ("t=1e+3", "2,500"), ("t=+1.234e−4", "1,234"), ("t=%", "2,500")]:
        page.js("location.hash = %s", fragment)
        page.shows("#time", f"step {step}")
    visit("line", "#t=4.33e−5").shows("#time", "step 433")


def check_the_times_are_those_of_the_summary(visit):
    page = visit("line")
    summary = page.summary()
    held = page.js("[run.wallSeconds, run.phases.map(({ name, seconds }) => [name, seconds])]")
    assert held == [summary["wall_seconds"], list(map(list, summary["phase_seconds"].items()))], held
    shown = page.texts("Time per phase", ".phases span:nth-child(3n)")
    assert_all_close([text.removesuffix(" s") for text in shown], list(summary["phase_seconds"].values()), 5e-3)


def check_a_picture_shows_only_true_digits(visit):
    page = visit("plane")
    cells = page.table("final.csv")
    assert "256 levels" in page.text("#field-note")
    page.tap("A", 0.01, 0.21)
    seen = []
    for _ in range(12):
        page.press_on("A", *["Right"] * 9)
        x, y = map(number, page.readout("A").split("(")[1].split(")")[0].split(", "))
        cell = cell_at(cells, x=x, y=y)
        for name in SPECIES:
            assert_true_digits(page.values(name)[0], cell[name])
        seen += page.values("A")
    assert seen[0].startswith("0.") and seen[-1].startswith("< "), seen


def check_parts_of_sides_and_surfaces_are_marked(visit):
    page = visit("plane")
    assert page.is_marked("inlet", 0, 0.2) and not page.is_marked("inlet", 0, 0.5) and not page.is_marked("inlet", 1, 0.2)
    assert all(page.is_marked("surface", *at) for at in [(0.6, 0.7), (0.8, 0.7), (0.7, 0.6), (0.7, 0.8)])
    page.point("A", 0.01, 0.2)
    assert page.readout("A").endswith(", on inlet")
    page.point("A", 0.7, 0.7)
    assert page.values("A") == page.values("Materials") == ["block (solid)"]
    assert set(page.js("coloursAt('A', 0.7, 0.7, 4)")) == {"rgb(208, 208, 208)", "rgb(176, 176, 176)"}
    assert page.texts("Materials", ".materials span") == ["free fluid 96 %", "block 4 %, solid"]
    page.js("document.getElementById('marks').click()")
    wait_for(lambda: not page.is_marked("inlet", 0, 0.2), "the marks to go")


def check_a_steady_mesh_says_so_and_marks_its_rim(visit):
    page = visit("mesh")
    assert page.text("#status") == "steady" and "reached the steady state" in page.text("#ending")
    on_circle = [(0.5 + math.cos(angle) / 2, 0.5 + math.sin(angle) / 2) for angle in range(7)]
    assert all(page.is_marked("rim", *at) for at in on_circle) and not page.is_marked("rim", 0.5, 0.9)
    page.point("A", 0.03, 0.03)
    assert page.values("A") == ["outside the mesh"]


def check_a_readout_follows_the_time_and_the_slice(visit):
    page = visit("box")
    page.point("A", 0.25, 0.3)
    pictures = set()
    for control, key, frame, z in [("frame", "Left", 3, 7 / 12), ("slice", "Left", 3, 5 / 12), ("frame", "Home", 0, 5 / 12)]:
        page.move(control, key)
        assert_true_digits(page.values("A")[0], cell_at(page.table(f"fields-000{frame}.csv"), x=0.25, y=0.3, z=z)["A"])
        pictures.add(page.js("titled('A').querySelector('canvas').toDataURL()"))
    assert len(pictures) == 3


def check_the_slice_stays_in_sight_and_in_place(visit):
    page = visit("box", size=(500, 700))
    assert page.is_marked("right", 1, 0.5) and "hatch (not in this slice)" in page.text("#boundaries")
    page.move("slice", "Home")
    assert page.is_marked("hatch", 0.25, 0.5) and not page.is_marked("hatch", 0.75, 0.5)
    page.move("normal", "Down")
    assert page.is_marked("hatch", 0.25, 0) and not page.is_marked("hatch", 0.25, 0.5)
    page.move("slice", "End")
    page.has_address("#t=0.004&y=0.9375")
    page.move("normal", "Up")
    assert page.text("#position") == "z = 0.08333"
    page.js("scrollTo(0, document.body.scrollHeight)")
    assert page.js("scrollY > 700 && ['frame', 'slice'].every(id => { const { x, y, height } = document.getElementById(id).getBoundingClientRect();"
                   "return document.elementFromPoint(x + 9, y + height / 2)?.id === id; })")
    assert visit("box", "#t=0.004&y=0.9375").text("#position") == "y = 0.9375"


def check_a_3d_mesh_is_shown_in_slices_with_its_holes(visit):
    page = visit("solid")
    page.point("A", 0.5, 0.5)
    assert abs(number(page.values("A")[0]) - 0.45) < 0.04, page.readout("A")
    page.move("slice", "End")
    assert abs(number(page.values("A")[0]) - 0.7) < 0.04, page.readout("A")
    page.point("A", 0.75, 0.5)
    assert "outside the mesh" in page.readout("A"), page.readout("A")


def check_play_runs_to_the_end(visit):
    page = visit("mesh")
    page.js("document.getElementById('play').click()")
    page.shows("#time", "step 0")
    page.shows("#play", "Play")
    assert page.text("#time").endswith(f"step {page.summary()['steps']}")


def check_round_off_is_not_shown_as_a_speed(visit):
    page = visit("equimolar")
    page.press_on("speed", "Home", "Right")
    assert page.values("speed")[1] == "0" and "round-off" in page.text("#field-note")
    page = visit("flow")
    page.press_on("speed", "Home", "Right")
    assert_true_digits(page.values("speed")[1], -sum(page.summary()["flows"]["left"].values()))


def check_plots_keep_their_text_and_every_point(visit):
    page = visit("plots")
    assert (page.text("h1"), page.text("#paragraphs")) == ("<b>Plots", "</script> stays text.")
    colours = page.js("[...titled('Fit').querySelectorAll('.legend i')].map(key => key.style.borderTopColor)")
    assert colours[0] == colours[1] != colours[2]
    assert colours[0] in page.js("coloursAt('Fit', 2.5 / 4, 6 / 16, 5)"), "a dot is missing"
    assert colours[0] not in page.js("coloursAt('Fit', 2.7 / 4, 7.29 / 16, 2)"), "a gap is bridged"
    page.tap("Fit", 0.25)
    assert page.values("Fit")[0] == "t = 1"
    page.press_on("Fit", "Home", *["Right"] * 26)
    assert page.values("Fit") == ["t = 1", "0.8", "1", "–"]
    page.press_on("Fit", "Right")
    assert page.values("Fit") == ["t = 1", "1.3", "–", "–"]
    page.point("Trace", 0.05)
    assert page.values("Trace") == ["k = 1e−30", "2e−42"] and page.texts("Trace", ".note")[0].endswith(": 1")


def check_labels_are_legible_at_any_width(visit):
    for case in "line", "plane", "box", "mesh", "flow", "equimolar", "plots":
        page = visit(case)
        for width in 1280, 360:
            page.browser.resize(width, 900)
            wait_for(lambda: page.js("[...document.querySelectorAll('.uplot')].every(plot => plot.offsetWidth <= plot.parentNode.offsetWidth)"), "the plots")
            page.settle()
            assert page.js("badLabels()") == [], (case, width, page.js("badLabels()"))
            assert page.js("document.documentElement.scrollWidth <= innerWidth"), f"{case} is wider than {width}"
            assert not page.js("/NaN|undefined|Infinity/.test(document.querySelector('main').innerText)"), case
            page.js("document.querySelectorAll('input[type=checkbox]').forEach(box => box.click())")
