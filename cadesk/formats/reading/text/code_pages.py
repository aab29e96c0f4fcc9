"""Guessing a legacy code page from a few words: the one in which they read most like some language.

A table may hold three such words, too few for a general detector. Costs are roughly −log(probability).
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

_Cost = Callable[[str], float]

_WESTERN = ("éèàêçôîâûùëïœ", "üäöß", "óáíéñú", "ãçáéíóõêúâô", "äåöé", "åøæé", "àèùòéì", "áíóðúöæé")
_CENTRAL = ("íáěéřýžčšůúňťďľôä", "łęążóśćńź", "áéöóőíüúű", "čšžćđ", "ăţşîâ")
_CYRILLIC = (
    "оаеинтрсвлкмдпуяыгзбьйчхжцшюфщэъё",
    "оаніивртескулдмпязьгбчйхцїжшюєфщґ",
    "аиоенрстјвкдулпмзгбчшцжњћљфхђџ",
)
# For each page: the cost of meeting it at all, and its languages' own letters, commonest first.
_LATIN = {
    "cp1252": (0.0, _WESTERN),
    "cp1250": (2.0, _CENTRAL),
    "cp1254": (2.5, ("ıüşçğöİâ",)),
    "mac_roman": (3.0, _WESTERN),
    "cp850": (3.5, _WESTERN),
    "cp1257": (4.0, ("āēīšūņļžķčģ", "šėųžąįūčę")),
}
_ALPHABETS = {
    "cp1251": (1.0, _CYRILLIC),
    "koi8_r": (4.0, _CYRILLIC[:1]),
    "cp866": (4.0, _CYRILLIC[:1]),
    "cp1253": (3.0, ("αοιετνρσκηςπμλυίάόέγδήωχύθφώβξζψϊΐ",)),
    "cp1255": (3.5, ("יוהלמרתאבנשעדקםחפסכגטצןזךףץ",)),
    "cp1256": (3.5, ("اليمونرتبةدعسفكقهحجأشطصىخإزضغذثئءظؤآپچگک",)),
    "cp874": (4.0, ("านรอกเงม่ั้ยลวีดทิสตะปบคแหพืขจไชุใู็โ์ศถึผำซษธณภญฟฐฮฝฉ",)),
}
# For each page: its cost, the bytes that hold its everyday characters, and some of the commonest in tables.
_IDEOGRAPHIC = {
    "gb18030": (
        1.0,
        b"\xb0\xa1",
        b"\xd7\xf9",
        "的一是不人中大国年数性男女否无有上下高低北南东西京省市区总合计学生类名分",
    ),
    "big5": (
        2.5,
        b"\xa4\x40",
        b"\xc6\x7e",
        "的一是不人中大國年數性男女否無有上下高低北南東西台縣市區總合計學生類名分",
    ),
    "cp932": (
        2.0,
        b"\x88\x9f",
        b"\x98\x72",
        "一人中大国年数性男女無有上下高低北南東西京都県市区総合計学生日本名分",
    ),
    "cp949": (
        2.5,
        b"\xb0\xa1",
        b"\xc8\xfe",
        "이다의는에을를하가고지기사리자대로서도한수시인정아어부일구성전국제상스장주나동보원소화남여계합경울산"
        "광천연학교생명무유비중트미용신만공문방우조마라개년월별역",
    ),
}
_EVERYDAY = {"gb18030": 8.4, "big5": 8.8, "cp932": 8.2, "cp949": 8.2}  # by how many there are
_SYMBOLS = "\xa0’‘–—…°€£×·«»“”„≤≥±µ§²³®™©№½ºª¿¡、。，（）：・％～\u3000،"
_LETTERS = re.compile(r"[^\W\d_ºª²³µ½]+")
_SYMBOL = 5.0
_FOREIGN = 6.5
_STRANGE = 13.0
_INVALID = 100.0


def likeliest_code_page(words: Sequence[bytes]) -> str:
    costs = {}
    for page, (prior, languages) in (_LATIN | _ALPHABETS).items():
        costs[page] = prior + _cost(words, page, [partial(_letter_cost, letters) for letters in languages])
    for page, (prior, *_) in _IDEOGRAPHIC.items():
        costs[page] = prior + _cost(words, page, [partial(_ideograph_cost, page)])
    return min(costs, key=costs.__getitem__)


def _cost(words: Sequence[bytes], page: str, languages: Sequence[_Cost]) -> float:
    texts = [word[:200].decode(page, errors="replace") for word in words]
    counts = Counter(character for text in texts for character in text)

    def cost_in(language: _Cost, character: str) -> float:
        if character.isascii():
            return 2.5  # a page of two-byte characters swallows some of these, and must not pay twice
        if character == "\ufffd":
            return _INVALID
        if character in _SYMBOLS:
            return _SYMBOL
        return language(character) if character.isalpha() else _STRANGE

    letters = min(sum(n * cost_in(language, c) for c, n in counts.items()) for language in languages)
    return letters + sum(_spelling_cost(text, page in _LATIN) for text in texts)


def _letter_cost(letters: str, letter: str) -> float:
    rank = letters.find(letter if letter in letters else letter.lower())
    if rank < 0:
        return _FOREIGN if letter < "\u0250" else _STRANGE
    return math.log(len(letters) + 6) - 1.5 + 3.5 * rank / max(len(letters), 15)


def _ideograph_cost(page: str, character: str) -> float:
    _, first, last, commonest = _IDEOGRAPHIC[page]
    if character in commonest or (page == "cp932" and "ぁ" <= character <= "ー"):
        return 5.0
    encoded = character.encode(page, errors="replace")
    # The Chinese and Korean pages put their rare extensions under the same first bytes.
    is_extension = page in ("gb18030", "cp949") and encoded[-1] < 0xA1
    return _EVERYDAY[page] if first <= encoded <= last and not is_extension else _STRANGE + 1


def _spelling_cost(word: str, is_latin: bool) -> float:
    """Letters have company, accents come singly, other scripts keep to themselves, capitals come first."""
    cost = 5.0 * sum(len(run) == 1 and "\x80" < run < "\u2000" for run in _LETTERS.findall(word))
    for at in range(1, len(word)):
        before, after = word[at - 1], word[at]
        plain = before.isascii() + after.isascii()
        if plain == 2:
            continue
        if before.isalpha() and after.isalpha():
            cost += _letter_pair_cost(before, after, plain, is_latin)
        elif after.isalpha() and at > 1 and word[at - 2].isalpha():
            is_stray_symbol = not before.isascii() and before not in "’–—\xa0·・、，（）_"
            if is_stray_symbol:
                cost += 4.0
    return cost


def _letter_pair_cost(before: str, after: str, plain: int, is_latin: bool) -> float:
    """`plain` counts the ASCII letters among the two."""
    cost = 0.0
    if is_latin and not plain:
        cost += 2.0
    elif plain and not is_latin:
        cost += 5.0
    if after.isupper():
        cost += 6.0 if before.islower() else 0.7
    if before in "ςםןךףץة":  # these only end a word
        cost += 6.0
    return cost
