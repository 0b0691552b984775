// Brings the page's cells and checks to life. This script is deferred, so the page is whole by now.

if (ecRuntime) ecCells.start();
const ecWork = new EcWork([...document.querySelectorAll(".check:has(.ec-check-spec)")].map((element) => new EcCheck(element)));
ecCells.restore();
ecWork.restoreAnswers();
ecWork.refresh();

// For the tests, and for other scripts that have a question for Python.
window.ecLive = { python: ecPython, readNumber: ecReadNumber, readFormula: ecReadFormula };
