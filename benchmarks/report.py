"""The size of a large report, what writing it costs, and how fast Chromium answers."""

import tempfile
import time
from pathlib import Path

import fragrules
from benchmarks.common import fastest, print_table
from fragrules.engine.checked import checked_rules
from fragrules.io.mzml_writer import write_mzml
from fragrules.model.settings import make_settings
from fragrules.report.page import write_page
from fragrules.simulation.instrument import Instrument, acquire
from fragrules.simulation.sample import draw_sample

NAMED_PER_LIPID = 0.55
"""Only the names of a run reach its report, and weak lipids get none."""


def write_large_run(path: Path, features: int, seconds: float = 1200) -> None:
    """All-ion data make the largest reports: full spectra, and a trace for every fragment."""
    instrument = Instrument("dia", -1, seconds=seconds, noise_points=30)
    rules = checked_rules(make_settings())
    sample = draw_sample(rules, -1, int(features / NAMED_PER_LIPID), instrument.seconds, seed=1)
    write_mzml(acquire(sample, instrument, seed=1), path)


def _browser_seconds(report: Path) -> list[float]:
    from tests.report.browser import chromium, watched_page

    with chromium() as browser, watched_page(browser, report.as_uri()) as page:
        start = time.perf_counter()
        page.goto(report.as_uri())
        page.wait_for_selector("#details[data-row]")
        opening = time.perf_counter() - start
        answers = page.evaluate(
            """async () => {
              const painted = () =>
                new Promise(done => requestAnimationFrame(() => setTimeout(done)));
              const timed = async (act) => {
                const start = performance.now();
                await act();
                await painted();
                return (performance.now() - start) / 1000;
              };
              const search = document.querySelector("#search");
              return [
                await timed(() => document.querySelector("#table th button").click()),
                await timed(() => {
                  search.value = "P";
                  search.dispatchEvent(new Event("input", {bubbles: true}));
                }),
                await timed(async () => {
                  const row = document.querySelector("#table tr[data-row]");
                  row.click();
                  const details = document.querySelector("#details");
                  while (details.dataset.row !== row.dataset.row) await painted();
                }),
              ];
            }"""
        )
    return [opening, *answers]


def main() -> None:
    rows = []
    for features in (500, 5000):
        with tempfile.TemporaryDirectory() as folder:
            run, report = Path(folder) / "simulated.mzML", Path(folder) / "report.html"
            write_large_run(run, features)
            result = fragrules.annotate(run, preset="orbitrap")
            analysis = fastest(lambda run=run: fragrules.annotate(run, preset="orbitrap"), 1)
            writing = fastest(lambda r=result, path=report: write_page(r.page(), path), 2)
            named = result.annotations["feature_id"].n_unique()
            sizes = (named, result.annotations.height, report.stat().st_size / 1e6)
            rows.append([*sizes, writing, writing / analysis, *_browser_seconds(report)])
    header = ["named features", "rows", "MB", "write (s)", "write / analysis"]
    header += ["open (s)", "sort (s)", "search (s)", "click (s)"]
    print_table("The report of a simulated all-ion run", header, rows)
