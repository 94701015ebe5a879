"""The app's first page, in Chromium."""

import json
import zipfile

import polars as pl
import psutil
from playwright.sync_api import expect

import fragrules
from tests.app.conftest import MAX_UPLOAD_MB
from tests.app.using import download, open_panel, run, start, upload
from tests.report import samples


def test_upload_run_browse_download_and_repeat(page, app, tmp_path):
    spectra = [("=1+1", *samples.SPECTRA[0][1:]), samples.SPECTRA[1]]
    upload(page, "files", samples.write_mgf(tmp_path / f"{samples.MARKUP}.mgf", spectra))
    open_panel(page, "Rules")
    titled = samples.RULES.replace("formula:", f"title: {samples.MARKUP}\nformula:")
    (tmp_path / "PG.yaml").write_text(titled)
    upload(page, "own_rules", tmp_path / "PG.yaml")
    page.wait_for_function("$('#classes')[0].selectize?.options.PG?.label.includes('onerror')")
    page.locator("#classes + .selectize-control input").press_sequentially("onerror")
    page.click(f".selectize-dropdown .option:has-text('PG: {samples.MARKUP}')")
    page.keyboard.press("Escape")
    open_panel(page, "Settings")
    page.select_option("#preset", "qtof")
    page.fill("#precursor_tolerance", "7ppm")
    report = run(page)

    report.locator("#table tr", has_text="PG 16:0/18:1").click()
    expect(report.locator(".peak-label")).to_have_count(5)
    assert page.locator("img").count() == report.locator("img").count() == 0
    table = download(page, "annotations.tsv", tmp_path)
    best = pl.read_csv(table, separator="\t").filter(rank=1)
    assert best["feature_id", "name"].rows() == [
        ("'=1+1", "PG 16:0/18:1"), ("second", "PG 18:0_18:2"),
    ]  # fmt: skip
    with zipfile.ZipFile(download(page, "Download all", tmp_path)) as archive:
        assert archive.read("annotations.tsv") == table.read_bytes()
        assert {"report.html", "run.json", "evidence.tsv"} <= set(archive.namelist())

    record = download(page, "run.json", tmp_path)
    settings = json.loads(record.read_text())["settings"]
    assert [settings[key] for key in ("preset", "precursor_tolerance", "classes")] == [
        "qtof", "7ppm", ["PG"],
    ]  # fmt: skip
    fragrules.annotate(config=record).write(tmp_path / "again", report=False)
    assert (tmp_path / "again" / "annotations.tsv").read_bytes() == table.read_bytes()
    assert [*app.start.iterdir(), *app.temp.iterdir()] == []

    page.reload()
    expect(page.frame_locator("#report").locator("#table")).to_contain_text("PG 16:0/18:1")


def test_bad_input_shows_its_message_and_the_app_goes_on(page, tmp_path):
    status = page.locator("#status")
    page.click("#run")
    expect(status).to_contain_text("Choose at least one file")

    (tmp_path / "large.mgf").write_bytes(bytes((MAX_UPLOAD_MB << 20) + 1))
    page.set_input_files("#files", tmp_path / "large.mgf")
    expect(status).to_contain_text(f"large.mgf is larger than the limit of {MAX_UPLOAD_MB} MB")

    (tmp_path / "bad.mgf").write_text(f"BEGIN IONS\nPEPMASS=700\n{samples.MARKUP[:5]}>\nEND IONS\n")
    upload(page, "files", tmp_path / "bad.mgf")
    start(page)
    expect(status).to_contain_text("bad.mgf:3: ")
    assert status.text_content().strip().startswith("bad.mgf:3: ")
    assert "<img >" in status.text_content()

    page.set_input_files("#files", samples.write_mgf(tmp_path / "good.mgf"))
    expect(run(page).locator("h1")).to_have_text("good.mgf")


def test_progress_is_shown_and_cancel_ends_the_work(page, app):
    page.check("input[value='batch']")
    page.select_option("#on_disk", "study/samples.csv")
    job = start(page)
    expect(page.locator("#status .progress")).to_be_visible()
    page.click("#cancel")
    expect(page.locator("#status")).to_have_text("The analysis was cancelled.")
    expect(page.locator("#cancel")).to_be_disabled()
    psutil.wait_procs(psutil.Process(app.process.pid).children(recursive=True), timeout=1)
    left = psutil.Process(app.process.pid).children(recursive=True)
    assert [child for child in left if child.status() != psutil.STATUS_ZOMBIE] == []
    assert not (app.work / "analyses" / job / "results" / "features.tsv").exists()


def test_a_study_from_an_uploaded_sheet(page, app, tmp_path):
    (tmp_path / "broken.mzML").write_text("not a run")
    sheet = tmp_path / "sheet.csv"
    sheet.write_text("sample,group\nrun0.mzML,=low\nrun2.mzML,high\nbroken.mzML,high\n")
    page.check("input[value='batch']")
    runs = [app.data / "study" / name for name in ("run0.mzML", "run2.mzML")]
    upload(page, "files", *runs, tmp_path / "broken.mzML")
    upload(page, "sheet", sheet)
    report = run(page)
    expect(page.locator("#status")).to_contain_text("Sample broken failed")
    expect(report.locator("#across .legend")).to_have_text("=lowhigh")
    features = pl.read_csv(download(page, "features.tsv", tmp_path), separator="\t")
    lipid = features.filter(species="PG 34:1").row(0, named=True)
    assert 3 < lipid["run2"] / lipid["run0"] < 5
    assert "\t'=low\t" in download(page, "samples.tsv", tmp_path).read_text()
    assert [*app.start.iterdir(), *app.temp.iterdir()] == []


def test_targeted_trains_classifies_and_takes_its_model_again(page, tmp_path):
    page.check("input[value='targeted']")
    upload(page, "files", samples.write_srm(tmp_path / "new.tsv", False))
    page.click("#run")
    expect(page.locator("#status")).to_contain_text("Choose a model")
    upload(page, "known", samples.write_srm(tmp_path / "known.tsv", True))
    page.select_option("#rule", label="constrained MAP")
    expect(run(page).locator("#transition-0 .legend")).to_contain_text("early")
    first = download(page, "peaks.tsv", tmp_path).read_bytes()
    names = pl.read_csv(first, separator="\t")["identity"]
    assert names.to_list() == ["standard", "early", "late", None] * 8

    upload(page, "known", download(page, "model.json", tmp_path))
    expect(page.locator(".input-group:has(#known) input[type='text']")).to_have_value("model.json")
    run(page)
    assert download(page, "peaks.tsv", tmp_path).read_bytes() == first
