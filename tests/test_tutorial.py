"""The commands of the tutorial run as written, and give the figures that it quotes."""

import re
from pathlib import Path

import docx
from support import ROOT, read

TUTORIAL = read(ROOT / "docs" / "guides" / "tutorial.md")


def test_the_tutorial_leads_from_catch_data_to_a_word_report(run, monkeypatch):
    outcomes = {}
    for line in "".join(re.findall(r"```sh\n(.*?)```", TUTORIAL, re.DOTALL)).splitlines():
        program, rest = line.split(" ", 1)
        if program == "cd":
            monkeypatch.chdir(rest)
            continue
        assert program == "icestools"
        outcome = outcomes[rest.split()[0]] = run(rest, out=False)
        assert outcome.status == 0, outcome.stderr
    quoted = {"check": "finding", "sam": "0.053", "rct3": "558944", "refpts": "270424", "stf": "MSY approach"}
    for command, text in (quoted | {"hcr": "Risk 3"}).items():
        assert text in TUTORIAL
        assert text in outcomes[command].stdout
    assert TUTORIAL.partition("```text\n")[2].partition("```")[0] in outcomes["advise"].stdout
    assert all(
        Path("../annual_advice/advice", name).is_file() for name in ("advice.docx", "advice.html", "sam/sam.log")
    )
    assert "not defined  Fpa is above" in outcomes["refpts"].stdout
    warned = {
        name: outcome.stderr.count("Warning") for name, outcome in outcomes.items() if "Warning" in outcome.stderr
    }
    assert warned == dict.fromkeys(("refpts", "stf", "ypr", "mtp", "hcr"), 1)
    paragraphs = docx.Document("report/report.docx").paragraphs
    assert paragraphs[0].text == "Invented roundfish"
    headings = [paragraph.text for paragraph in paragraphs if paragraph.style.name == "Heading 1"]
    assert sum(not text.startswith("Annex") for text in headings) == 7
    captions = [paragraph.text for paragraph in paragraphs if paragraph.text.startswith("Table ")]
    # All seven runs rest on one assessment.
    assert sum("Stock summary" in text for text in captions) == 1
