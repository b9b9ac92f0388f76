"""From the settings to the model's inputs. The file of -m adds to the settings."""

from icestools.commands.multispecies import settings as s
from icestools.commands.multispecies.decks import Deck
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.description.switches import ParameterSets
from icestools.errors import InputError
from icestools.formats.bormicon.optimiser import read_words
from icestools.settings.model import Settings
from icestools.settings.values import SWITCH


def add_options_file(settings: Settings, deck: Deck) -> None:
    """Take further settings from the file of -m."""
    path = settings.get(s.OPTIONS)
    if path is None:
        return
    known = {setting.short: setting for setting in s.OF_THE_MANUAL}
    words = iter(read_words(deck.locate(path)))
    for word, where in words:
        setting = known.get(word.lower())
        if setting is None:
            raise InputError(f"{where}: expected one of {' '.join(known)}, found {word!r}.\nCorrect it.")
        if setting.kind is SWITCH:
            settings.derive(setting, True, where)
            continue
        value, _ = next(words, (None, None))
        if value is None:
            raise InputError(f"{where}: expected a value after {word}, found the end of the file.\nAdd one.")
        settings.derive(setting, value, where)


def parameter_sets(settings: Settings, model: Model, deck: Deck) -> ParameterSets:
    path = settings.get(s.SWITCHES)
    if path is None:
        return ParameterSets.of_model(model.switches)
    return deck.read_parameter_sets(path, model)
