"""`db restore` shows an operator who mistyped the database's path where the data went."""

from click.testing import CliRunner

from api.cli import main


def test_a_restore_names_the_database_that_it_filled(tmp_path):
    def run(name, *words):
        env = {"CLUTCHWRIGHT_DATABASE_URL": f"sqlite:///{tmp_path / name}"}
        result = CliRunner().invoke(main, ["db", *words], env=env)
        assert result.exit_code == 0, result.output
        return result.output

    backup = str(tmp_path / "monday.sqlite3")
    run("catalog.db", "upgrade")
    run("catalog.db", "backup", backup)
    assert f"Restored into {tmp_path / 'catlog.db'}." in run("catlog.db", "restore", backup)
