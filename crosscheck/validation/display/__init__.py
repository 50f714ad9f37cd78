"""Showing an assessment: as text for a terminal, as an HTML page, and as data for programs.

Each form is made from a finished `Outcome`, which the functions here call `report`, after the class `Report`. The words
are made once, and shared by the terminal and the page:

    values.py         a solver's value and the true one, to the digits that show the error
    phrases.py        the sentences on errors, resonances, series and verdicts
    stages.py         those on the stages of the 1968 report
    causes.py         those on causes and hints

The other modules each make one form:

    terminal.py       the text, as blocks for `runtime.terminal`
    page.py           the page, from page.html, the tables of page_tables.py and the plots of charts.py
    charts.py         the plots, with their horizontal axes from chart_axes.py and that of meshes from mesh_charts.py
    document.py       JSON and CSV
    junit.py          JUnit XML, from the JSON
    understanding.py  what `monopole read` prints. It shows a file as it was read, with nothing judged.
"""
