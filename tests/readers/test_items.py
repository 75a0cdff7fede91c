from importlib.resources import files

import pytest

from inventory_course.planning import ReadError, read_items

EXPECTED = {"unit_cost": {"007": 2.25, "4E12": 1200.5}, "annual_demand": {"007": 1260, "4E12": 43}}


@pytest.mark.parametrize(
    "text",
    [
        "item,unit_cost,annual_demand\n007,2.25,1260\n4E12,1200.5,43\n",
        'Annual Demand ,SKU,Unit Cost ($)\n"1,260",007,$2.25\n43,4E12,"$1,200.50"\n',
        "Stock list\n\nArtikel;Einkaufspreis;Jahresbedarf\n007;2,25 €;1.260\n4E12;1.200,50 €;43\n"
        ";;\nSumme;;1.303\n",
        "thing,cost,yearly demand\n007,2.25,1260\n4E12,1200.5,43\nTOTAL,1202.75,1303\n",
    ],
)
def test_spellings_of_one_list(save, text):
    assert read_items(save(text)).to_dict() == EXPECTED


def test_harveys_shop():
    items = read_items(files("inventorylib.data") / "files" / "harvey_items.csv")
    assert (items.unit_cost * items.annual_demand).sum() == pytest.approx(21_983.84)


def test_further_columns_are_numbers_or_text(save):
    text = "Item;Unit cost;Annual demand;Lead Time;Bin;Name\na;1;2;1,5;012;Tea\nb;3;4;;4;NA\n"
    items = read_items(save(text))
    assert list(items) == ["unit_cost", "annual_demand", "lead_time", "bin", "name"]
    assert items.loc["a"].tolist() == [1, 2, 1.5, "012", "Tea"]
    assert items.loc["b", "name"] == "NA"


def test_a_price_is_not_taken_for_a_cost(save):
    path = save("sku,price,units\na,5,100\n")
    with pytest.raises(ReadError, match="unit_cost='price'"):
        read_items(path)
    with pytest.raises(ReadError, match="(?s)annual_demand='units'.*annual_demand=False"):
        read_items(path, unit_cost="price")
    assert read_items(path, unit_cost="price", annual_demand="units").values.tolist() == [[5, 100]]
    assert list(read_items(path, unit_cost="price", annual_demand=False)) == ["unit_cost", "units"]


@pytest.mark.parametrize(
    ("row", "words", "settled", "costs"),
    [
        ("a,3,4", "item 'a' is repeated. It is also in row 2", {"repeated": "last"}, [3]),
        ("b,,4", "is empty", {"empty": "zero"}, [1, 0]),
        ("b,-3,4", "is negative", {"negative": "keep"}, [1, -3]),
        ("b,ask,4", "not a number", {"skip_rows": [3]}, [1]),
    ],
)
def test_doubts(save, row, words, settled, costs):
    path = save(f"item,unit_cost,annual_demand\na,1,2\n{row}\n")
    with pytest.raises(ReadError, match=f"(?s)row 3.*{words}.*{next(iter(settled))}="):
        read_items(path)
    assert read_items(path, **settled)["unit_cost"].tolist() == costs
