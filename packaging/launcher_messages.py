"""What the set-up says, in English, Russian and Uzbek.

It speaks before any language has been chosen and before the catalogues can be imported, so it
says everything in all three.
"""

from __future__ import annotations

import sys

MESSAGES = {
    "old_python": (
        "RailCap needs a 64-bit Python 3.11 or later. This one is {found}.",
        "Для RailCap нужен 64-разрядный Python 3.11 или новее. Сейчас запущен {found}.",
        "RailCap uchun 64 bitli Python 3.11 yoki yangirog'i kerak. Hozirgisi: {found}.",
    ),
    "installing": (
        "Setting RailCap up. This takes a few minutes, once.",
        "Идёт установка RailCap. Это займёт несколько минут, один раз.",
        "RailCap o'rnatilmoqda. Bu bir marta, bir necha daqiqa davom etadi.",
    ),
    "installing_system": (
        "Installing system packages: {packages}",
        "Установка системных пакетов: {packages}",
        "Tizim paketlari o'rnatilmoqda: {packages}",
    ),
    "system_lacks": (
        "This system lacks what RailCap needs. Install it and start again:",
        "В системе нет нужных RailCap компонентов. Установите их и повторите запуск:",
        "Tizimda RailCap uchun kerakli qismlar yo'q. Ularni o'rnatib, qayta ishga tushiring:",
        "    {command}",
    ),
    "no_environment": (
        "{folder} could not be made. Check that you may write there and that the disk has room.",
        "Не удалось создать {folder}. Проверьте право на запись и свободное место на диске.",
        "{folder} yaratilmadi. Yozish huquqini va diskda bo'sh joy borligini tekshiring.",
    ),
    "other_versions": (
        "The tested versions of the packages did not install. Trying others.",
        "Проверенные версии пакетов не установились. Пробуем другие.",
        "Paketlarning sinalgan versiyalari o'rnatilmadi. Boshqalari sinab ko'riladi.",
    ),
    "no_packages": (
        "The packages did not install on Python {found}. Check the internet connection and the "
        "free disk space. With no internet, see docs/install.md.",
        "Пакеты не установились для Python {found}. Проверьте подключение к интернету и место "
        "на диске. Если интернета нет, см. docs/install.md.",
        "Python {found} uchun paketlar o'rnatilmadi. Internet aloqasini va diskdagi joyni "
        "tekshiring. Internet bo'lmasa, docs/install.md ga qarang.",
    ),
}


class Stop(Exception):
    """The set-up cannot go on, for the reason that this message gives."""

    def __init__(self, key: str, **values: str) -> None:
        super().__init__(key)
        self.key, self.values = key, values


def say(key: str, **values: str) -> None:
    print("\n".join(MESSAGES[key]).format(**values), end="\n\n", file=sys.stderr, flush=True)
