"""The report of amounts."""

from tests.quantify.inputs import of_table
from tests.quantify.test_tables import STUDY


def test_the_report(tmp_path, show):
    standards = "name,class,amount (pmol)\nPC 32:1,*,5\n"
    page = show(of_table(tmp_path, STUDY, standards=standards))
    assert page.locator("#overview h3").all_inner_texts() == [
        "Internal standards", "Pooled QCs", "Spread of CVs", "Principal components",
        "Outlying injections", "Class composition", "ko against wt",
    ]  # fmt: skip
    assert page.locator("#chart-5 svg text", has_text="PE").count() == 1
    page.select_option("#filter-why_not", label="qc_cv")
    page.locator("#table tr[data-row]").click()
    page.wait_for_selector("#details h2:text('PC 32:2')")
    assert page.locator("#amounts path.points").count() >= 3
