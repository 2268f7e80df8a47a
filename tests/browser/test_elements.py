"""The curves and the map of real elements, against NumPy."""

import numpy as np
import pytest
from playwright.sync_api import expect

#: The induced-EMF impedances of one dipole, and between two side by side at half a wavelength (Balanis, chapter 8).
OWN, MUTUAL = 73.08 + 42.52j, -12.52 - 29.91j
#: A raster's levels, and the level under the pointer, at a few points of the page's own design.
SKY = """async (points) => {
    const [{ getState }, { SkySum }, { levelAt }] = await Promise.all(
        ["state/store", "physics/raster", "physics/factor"].map((name) => import(`/assets/js/${name}.mjs`)));
    const { shot } = getState().setups.explore.preview, { levels } = new SkySum(shot).atOnce(10);
    return points.map(([u, v]) => [
        levels[Math.round(10 * v + 10) * 21 + Math.round(10 * u + 10)],
        levelAt(shot, [u, v, Math.sqrt(1 - u * u - v * v)])]);
}"""
HAS_A_TABLE = """async () => {
    const { getState } = await import("/assets/js/state/store.mjs");
    while (getState().setups.explore.preview?.shot.element.kind !== "table") await new Promise(requestAnimationFrame);
    return true;
}"""
POINTS = np.array([[0.3, 0], [0.1, 0.6], [-0.7, 0.2], [-0.2, -0.4], [0.6, -0.7]])


def assert_draws(tab, name, field, *, sky=False):
    curve = tab.trace("pattern", name)
    peak = np.abs(field(np.linspace(-1, 1, 20_001), 0)).max()
    wanted = np.abs(field(np.sin(np.radians(curve["x"])), 0)) / peak
    np.testing.assert_allclose(10 ** (np.array(curve["y"]) / 20), wanted, atol=3e-4)
    if sky:
        for levels in np.transpose(tab.page.evaluate(SKY, POINTS.tolist())):
            assert 10 ** (levels / 20) == pytest.approx(np.abs(field(*POINTS.T)) / peak, abs=3e-4)


def test_coupled_dipoles_radiate_their_currents_and_are_edited_as_voltages(visit):
    element = {"kind": "dipole", "axis": "y", "coupled": True}
    tab = visit("/explore", {"array": {"n": 2, "element": element}, "beam": {"steer_deg": 30}})
    x = np.array([-0.25, 0.25])
    voltages = np.exp(-1j * np.pi * x)

    def currents():
        return np.linalg.solve([[2 * OWN.real, MUTUAL], [MUTUAL, 2 * OWN.real]], voltages)

    def field_of(weights):
        return lambda u, v: np.exp(2j * np.pi * np.outer(u, x)) @ weights * np.cos(np.pi * v / 2) / np.sqrt(1 - v**2)

    assert_draws(tab, "This design", field_of(currents()), sky=True)
    assert_draws(tab, "Without coupling", field_of(voltages))
    active = OWN + MUTUAL * currents()[::-1] / currents()
    assert tab.trace("impedances", "Resistance")["y"] == pytest.approx(active.real, abs=0.05)
    tab.slot("scanned").select_option("2")
    expect(tab.slot("scan-title")).to_contain_text(f"{active[1].real:.1f}")
    assert tab.trace("scan", "Reactance")["y"][90 + 30] == pytest.approx(active[1].imag, abs=0.05)

    expect(tab.slot("table-title")).to_have_text("Edit the source voltages")
    tab.control("Amplitude of element 1").fill("0.5")
    tab.page.keyboard.press("Tab")
    expect(tab.slot("pattern")).to_contain_text("Edited weights")
    voltages[0] /= 2
    assert_draws(tab, "Edited weights", field_of(currents()))


def test_a_pasted_table_is_drawn_on_explore_and_in_a_run(visit):
    thetas, gains = [0, 40, 90], {0: [0, -1, -9], 60: [0, -8, -12], 180: [0, -5, -20]}

    def field_of(weights):
        def field(u, v):
            u, v = np.broadcast_arrays(u, v)
            theta, phi = np.degrees([np.arcsin(np.hypot(u, v)), np.abs(np.arctan2(v, u))])
            planes = np.transpose([np.interp(theta, thetas, row) for row in gains.values()])
            level = np.array([np.interp(angle, [*gains], row) for angle, row in zip(phi, planes, strict=True)])
            return np.exp(1j * np.pi * np.outer(u, range(4))) @ weights * 10 ** (level / 20)

        return field

    tab = visit("/explore", {"array": {"n": 4}})
    tab.control("Element").select_option("table")
    expect(tab.page.locator(".layout-summary")).to_contain_text("No table")
    expect(tab.slot("error")).to_be_empty()
    tab.press("Paste or choose a file…")
    rows = [f"{t},{phi},{gain}" for phi, row in gains.items() for t, gain in zip(thetas, row, strict=True)]
    tab.page.locator("#element-text").fill("\n".join(["theta,phi,dB", *rows]))
    with tab.page.expect_response("**/api/preview"):
        tab.press("Read")
    expect(tab.slot("element-notes")).to_contain_text("mirrored")
    tab.press("Close")
    expect(tab.page.locator(".layout-summary")).to_contain_text("Pasted. The gains are in dB.")
    assert_draws(tab, "This design", field_of(np.ones(4)), sky=True)

    element = {"kind": "table", "theta_deg": thetas, "phi_deg": [*gains], "gain_db": [*gains.values()]}
    tab.open("/", {"array": {"n": 4, "element": element}, "evaluations": 100}).run()
    assert_draws(tab, "DE", field_of(np.array(tab.trace("weights", "Amplitude")["y"])))


def test_a_solvers_whole_sphere_is_uploaded_and_drawn(visit, tmp_path):
    def element(u, v):
        return 10 ** ((3 * u + v - 9 * (u**2 + v**2)) / 20)

    theta, phi = np.radians(np.mgrid[:181, :361]).reshape(2, -1)
    fields = np.outer(element(np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi)), [0.1, -0.7, -0.5, 0.5])
    path = tmp_path / "sphere.ffd"
    np.savetxt(path, fields, "%40.8e", header="0 180 181\n0 360 361\nFrequencies 1\nFrequency 1e9", comments="")
    tab = visit("/explore", {"array": {"n": 4}})
    tab.control("Element").select_option("table")
    tab.press("Paste or choose a file…")
    tab.choose_file("Choose a file…", path)
    expect(tab.slot("element-notes")).to_contain_text("HFSS", timeout=60_000)
    tab.press("Close")
    expect(tab.page.locator(".layout-summary")).to_contain_text("360 planes")
    tab.page.wait_for_function(HAS_A_TABLE)
    assert_draws(tab, "This design", lambda u, v: np.exp(1j * np.pi * np.outer(u, range(4))).sum(1) * element(u, v))
