"""The `demo` command: a sample warehouse that needs no network and no files."""

from wavedb.analytics.extremes import extremes
from wavedb.analytics.refresh import refresh
from wavedb.analytics.storms import storms
from wavedb.analytics.summarize import summarize
from wavedb.command.definition import command
from wavedb.command.options import Options
from wavedb.command.result import Result
from wavedb.store import DEFAULT_PATH, Store
from wavedb.tables import Section
from wavedb.wording import pasted


class NoOptions(Options):
    pass


@command(NoOptions, "wavedb demo", "create")
def demo(store: Store, _: NoOptions) -> Result:
    """Build a sample warehouse with a synthetic station, and show the main results."""
    from wavedb.demo.sources import LISTS, STATION, load_samples

    load_samples(store)
    refresh(store, [STATION, *LISTS])
    levels = extremes(store, STATION)
    worst = storms(store, STATION, 5, peak_threshold=9)
    worst.page[0].title, levels.page[0].title = "The worst storms", "Return levels"
    db = "" if str(store.path) == DEFAULT_PATH else f" --db {pasted(store.path)}"
    next_steps = [
        f"The station is synthetic: generated numbers, not for design. It is in {store.path}, "
        f"beside the published storm lists {' and '.join(LISTS)}. Try:",
        f"  wavedb summarize --station {STATION} --variable wind{db}",
        f"  wavedb extremes --station KODIAK --distribution gumbel{db}",
        f"  wavedb qc --station {STATION}{db}",
        f'  wavedb sql "select period, hs_max_m from monthly_summary where hs_max_m > 9"{db}',
    ]
    levels.page = [
        *summarize(store, STATION).page,
        *worst.page,
        *levels.page,
        Section("Next", next_steps),
    ]
    return levels
