"""Running a command within the tests' own process."""

from typer.testing import CliRunner

from permuterm.cli import app


def command(catalog, *arguments):
    result = CliRunner().invoke(app, ["-C", str(catalog), *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout
