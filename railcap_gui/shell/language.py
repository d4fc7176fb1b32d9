"""The window's language, Qt's own dialogs included."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from railcap_engine.i18n import LANGUAGES, set_language, tr
from railcap_gui.widgets.common import preferences

# Qt ships no Uzbek, so what its editors, file dialogs and print preview show comes from here.
_QT_WORDS = {
    text.template: text
    for text in (
        tr("Cancel"),
        tr("Close"),
        tr("Open"),
        tr("Save"),
        tr("Yes"),
        tr("No"),
        tr("Undo"),
        tr("Redo"),
        tr("Cut"),
        tr("Copy"),
        tr("Paste"),
        tr("Delete"),
        tr("Select All"),
        tr("Look in:"),
        tr("File name:"),
        tr("Files of type:"),
        tr("Print"),
        tr("Print Preview"),
        tr("Page setup"),
        tr("Next page"),
        tr("Previous page"),
        tr("First page"),
        tr("Last page"),
        tr("Fit width"),
        tr("Fit page"),
        tr("Zoom in"),
        tr("Zoom out"),
    )
}
_TRANSLATOR_NAME = "qt_words"


class _CatalogueTranslator(QTranslator):
    def isEmpty(self) -> bool:
        return False

    def translate(
        self, context: str, source: str, disambiguation: str | None = None, n: int = -1
    ) -> str:
        text = _QT_WORDS.get(source.replace("&", ""))
        return source if text is None or context == "QShortcut" else str(text)


def preferred_language() -> str:
    """The user's last choice, or else the system's language, or else English."""
    code = preferences().value("language", QLocale.system().name()[:2])
    return str(code) if code in LANGUAGES else "en"


def use_language(code: str) -> None:
    set_language(code)
    application = QCoreApplication.instance()
    if application is None:
        return
    for old in application.findChildren(QTranslator, _TRANSLATOR_NAME):
        application.removeTranslator(old)
        old.setParent(None)
    if code != "en":
        translator = QTranslator(application)
        folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        if not translator.load(f"qtbase_{code}", folder):
            translator.setParent(None)
            translator = _CatalogueTranslator(application)
        translator.setObjectName(_TRANSLATOR_NAME)
        application.installTranslator(translator)
