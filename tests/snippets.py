"""Run the code that a calculator offers for copying, and return the number that it prints last."""

import contextlib
import io
import shutil
import subprocess

from poibin.calculators.answer import Code


def snippet(answer, language):
    blocks = [block for section in answer.sections if section.key == "code" for block in section.build()]
    return next(block for block in blocks if isinstance(block, Code) and block.language == language).text


def run_python(code):
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed):
        exec(code, {})
    return float(printed.getvalue().split()[-1])


def run_r(programs):
    """The value of each program's last expression. One process serves them all, since R starts slowly."""
    assert shutil.which("Rscript"), "R is needed to test the R snippets; tests/run installs it."
    script = "\n".join(f'cat("\\n@", sprintf("%.17g", local({{\n{program}\n}})), "\\n")' for program in programs)
    result = subprocess.run(["Rscript", "--vanilla", "-"], input=script, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return [float(line[1:]) for line in result.stdout.splitlines() if line.startswith("@")]
