import runpy

from playwright.sync_api import expect

#: A 3 x 3 grid, 0.6 wavelengths apart at 100 MHz, whose sidelobes are a third of its beam.
IN_METRES = "name,east (m),north (m)\n" + "\n".join(f"A{k},{k % 3 * 1.79875},{k // 3 * 1.79875}" for k in range(9))


def summary(tab):
    return tab.page.locator(".layout-summary")


def test_a_layout_starts_from_the_screen_and_a_refusal_keeps_the_text(visit):
    tab = visit("/", {"array": {"n": 6}, "evaluations": 100})
    tab.control("Array").select_option("custom")
    expect(summary(tab)).to_contain_text("6 elements on a line along x, 2.5 λ long")
    tab.press("Paste or choose a file…")
    expect(tab.page.locator("#layout-text")).to_be_focused()
    tab.page.keyboard.insert_text(IN_METRES)
    tab.press("Read")
    expect(tab.slot("layout-error")).to_contain_text("Set “Frequency”")
    tab.press("Close")
    tab.press("Paste or choose a file…")
    expect(tab.page.locator("#layout-text")).to_have_value(IN_METRES)
    tab.control("Frequency, GHz").fill("0,1")
    tab.press("Read")
    tab.press("Close")
    expect(tab.tile("sll_db")).to_have_text("−9.54 dB")
    tab.page.reload()
    expect(summary(tab)).to_contain_text("9 elements over 1.2 × 1.2 λ, flat.")
    expect(summary(tab)).to_contain_text("in m. At 0.1 GHz")
    tab.run()
    repeated = runpy.run_path(str(tab.download("Python that repeats it")))["result"]
    assert (len(repeated.positions), round(repeated.positions[-1][0], 4)) == (9, 1.2)


def test_imported_positions_go_from_explore_to_synthesize(visit, tmp_path):
    (tmp_path / "<b>.csv").write_text("0,0,0\n0.05,0,0.01\n0,0.05,0.01\n0.05,0.05,0\n0.1,0,0\n0.1,0.05,0")
    tab = visit("/explore")
    tab.press("Import")
    tab.choose_file("Choose a file…", tmp_path / "<b>.csv")
    expect(tab.slot("import-error")).to_contain_text("no header says")
    tab.control("Frequency, GHz").fill("3.43 kHz")
    tab.control("Wave speed, m/s").fill("343")
    for number, axis in enumerate("xyz", start=1):
        tab.control(f"Role of column {number}").select_option(axis)
    expect(tab.slot("import-notes")).to_contain_text("the weights are equal")
    expect(tab.slot("import-notes")).to_contain_text("At 3430 Hz and 343 m/s, neighbours are about 0.5")
    expect(tab.control("Columns")).to_have_value("x,y,z")
    tab.press("Close")
    expect(tab.slot("weight-table")).to_contain_text("z (λ)")
    tab.press("Synthesize this layout")
    expect(tab.page.locator('[data-page="synthesis"] .layout-summary')).to_contain_text(
        "not flat.From Explore: <b>.csv"
    )
    tab.run()


def test_the_lists_of_concentric_rings(visit):
    tab = visit("/explore", {"array": {"kind": "concentric", "rings": 1}})
    tab.press("Expert settings")
    tab.control("Radii").fill("0.5, 1")
    tab.control("Counts").fill("4,8")
    expect(tab.slot("weight-table").locator("tbody tr")).to_have_count(13)


def test_the_import_dialog_takes_phase_bits_and_conjugates(visit, tmp_path):
    (tmp_path / "codes.csv").write_text("element,phase_index\n0,0\n1,1\n2,2\n3,3")
    tab = visit("/explore")
    tab.press("Import")
    tab.choose_file("Choose a file…", tmp_path / "codes.csv")
    expect(tab.slot("import-error")).to_contain_text("Set “Phase bits”")
    tab.page.locator("#import-phase_bits").fill("2")
    tab.page.locator("#import [data-option=conjugate] select").select_option("yes")
    tab.press("Read")
    expect(tab.slot("import-notes")).to_contain_text("in steps of 90 degrees")
    expect(tab.slot("import-notes")).to_contain_text("conjugated")
