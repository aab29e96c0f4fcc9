import pytest

from cadesk.formats.reading.text.encoding import decode


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("cp1251", "Да Нет"),
        ("cp1251", "Москва Омск Тула"),
        ("cp1251", "муж жен"),
        ("cp1251", "СЕВЕР ЮГ ЗАПАД"),
        ("cp1251", "Київ Львів"),
        ("koi8_r", "Москва Омск Тула"),
        ("cp866", "Москва Омск Тула"),
        ("gb18030", "男 女"),
        ("gb18030", "北京 上海 广州"),
        ("gb18030", "苹果 香蕉 橙子"),
        ("big5", "台北 高雄 新竹"),
        ("cp932", "東京 大阪 京都"),
        ("cp932", "はい いいえ"),
        ("cp949", "서울 부산 대구"),
        ("cp1253", "Αθήνα Πάτρα"),
        ("cp1250", "Łódź Kraków Gdańsk"),
        ("cp1250", "Plzeň Přerov Děčín"),
        ("cp1254", "İzmir Eskişehir Muğla"),
        ("cp1252", "Café Zürich Málaga São Tromsø"),
        ("cp1252", "é"),
        ("cp1252", "Größe Ärzte"),
        ("cp1252", "£5 20°C 18–24 don’t"),
        ("cp1252", "21–25 26–30 31–40 41–50 51–60"),
        ("mac_roman", "Café Thé Zürich"),
    ],
)
def test_a_few_words_give_away_their_code_page(page, words):
    text = ",x,y\n" + "".join(f"{word},1,2\n" for word in words.split())
    decoded, _, (note,) = decode(text.encode(page), None)
    assert (decoded, "does not state its encoding" in note) == (text, True)
