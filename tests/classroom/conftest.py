import pytest
from classroom.downloads import notebook, write_folder, zipped

from inventorylib.classroom.collection import collect


@pytest.fixture
def gather(tmp_path):
    """Collect ps2 from these files, zipped unless told otherwise, and key the result by student."""

    def run(files, *, as_folder=False, roster=None, **options):
        source = tmp_path / ("class" if as_folder else "class.zip")
        if as_folder:
            write_folder(source, files)
        else:
            source.write_bytes(files if isinstance(files, bytes) else zipped(files))
        if roster is not None:
            options["roster"] = write_folder(tmp_path, {"roster.csv": roster}) / "roster.csv"
        run.result = collect(
            source, "ps2", store=tmp_path / "store", template=notebook(), **options
        )
        return {submission.student: submission for submission in run.result.submissions}

    return run
