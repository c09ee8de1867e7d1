"""What the process behind `harness.forking` does once, before it forks the first command."""

from loadplan.cli.lazy_import import import_function

for name in (
    "api.main:serve",
    "cli.commands.embedded:serve",
    "cli.commands.roles:api",
    "migrations.main:upgrade",
    "worker.flower_server:run_flower",
    "worker.main:run_worker",
):
    import_function(f"loadplan.{name}")

import_function("loadplan.reviewing.review:warm_up")()
import_function("loadplan.solvers:warm_up")()
