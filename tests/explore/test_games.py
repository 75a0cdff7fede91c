import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from inventory_course.lessons import games
from inventory_course.lessons.qr_policy import shelf_rules
from inventory_course.lessons.qr_policy.shelf_rules import MONTHS, TURNS, Ledger
from inventorylib.data.cases import MAC

both_games = pytest.mark.parametrize("start", [games.newsstand, games.harveys_shelf])


def played(game, choose):
    while not game.over:
        game.play(choose(game))
    return game


def mac_profit(order, demand, cost=0.25):
    return 0.75 * min(order, demand) + 0.10 * max(order - demand, 0) - cost * order


@pytest.mark.parametrize("cost", [0.25, 0.60])
def test_newsstand_regret_is_the_expected_loss_against_the_best_order(cost):
    average = [np.mean([mac_profit(q, d, cost) for d in MAC.demand]) for q in range(26)]
    game = played(games.newsstand(1, cost=cost), lambda game: 5 + len(game.orders))
    assert game.best.quantity == np.argmax(average)
    assert game.regret == pytest.approx(sum(max(average) - average[q] for q in range(5, 25)))
    earned = sum(mac_profit(q, d, cost) for q, d in zip(game.orders, game.demand, strict=True))
    assert f"You earned {'−' * bool(earned < 0)}${abs(earned):.2f}." in game.sentence


@pytest.mark.parametrize(
    ("order", "words"),
    [
        (15, "regret is nil"),
        (13, "drifted 61% of the way"),  # (15 − 13) / (15 − 11.73)
        (9, "and beyond"),
        (20, "too far the other way"),
    ],
)
def test_newsstand_names_the_drift_toward_the_mean(order, words):
    sentence = played(games.newsstand(1), lambda _: order).sentence
    assert words in sentence
    assert "last week's demand" not in sentence


def test_newsstand_notices_a_player_who_chases_demand():
    game = games.newsstand(1).play(12)
    played(game, lambda game: game.demand[len(game.orders) - 1])
    assert game.chasing()[1] == 0
    assert "moved toward last week's demand" in game.sentence


def test_a_hand_worked_ledger():
    # 50 jars ordered in the first month arrive at the start of the seventh.
    ledger = Ledger([50, 0, 0, 0, 0, 0, 0, 10], np.array([80, 60, 40, 30, 5, 0, 20, 20]))
    assert ledger.closing.tolist() == [120, 60, 20, -10, -15, -15, 15, -5]
    assert ledger.short.tolist() == [0, 0, 0, 10, 5, 0, 0, 5]
    assert ledger.positions.tolist() == [200, 170, 110, 70, 40, 35, 35, 15, 5]
    assert ledger.costs == pytest.approx({"holding": 215 / 6, "ordering": 100, "shortage": 500})


def test_six_months_of_mustard_have_harveys_mean_and_sd():
    demand = shelf_rules.demand_over(6)
    assert (demand.mean, demand.sd) == pytest.approx((100, 25), abs=0.02)


@pytest.mark.parametrize(("quantity", "level"), [(111, 143), (111, 175), (70, 160), (160, 160)])
def test_shelf_regret_is_what_a_rule_really_loses_on_average(quantity, level):
    """Luck averages out to nothing, which holds only if the table of expected costs is right."""
    regrets, gaps = [], []
    for demand in shelf_rules.demand_over(1).sample((1500, MONTHS), 0).astype(int):
        orders, position, regret = [], shelf_rules.OPENING_STOCK, 0
        for turn in range(TURNS):
            orders.append(quantity if position <= level else 0)
            regret += shelf_rules.order_regrets(turn, position)[orders[-1]]
            position += orders[-1] - demand[turn]
        regrets.append(regret)
        gaps.append(Ledger(orders, demand).total - shelf_rules.best_play(demand).total)
    luck = np.subtract(gaps, regrets)
    assert np.mean(gaps) > 0
    assert abs(luck.mean()) < 3 * luck.std() / np.sqrt(len(luck))


def test_playing_the_best_policy_leaves_no_regret():
    game = games.harveys_shelf(4)
    best = shelf_rules.best_play(game.demand)
    played(game, lambda game: best.orders[len(game.orders)])
    assert "regret is nil" in game.sentence
    assert game.sentence.count(f"spent ${best.total:,.0f}") == 2


@given(st.lists(st.integers(0, 60), min_size=MONTHS, max_size=MONTHS), st.integers(0, TURNS - 1))
def test_the_best_policy_cannot_see_the_future(demand, turn):
    other = np.r_[demand[:turn], np.full(MONTHS - turn, 17)].astype(int)
    orders = [shelf_rules.best_play(np.array(d)).orders[: turn + 1] for d in (demand, other)]
    assert orders[0] == orders[1]


@both_games
@pytest.mark.parametrize("end", ["min", "max"])
def test_the_buttons_play_a_whole_game_at_either_extreme(start, end):
    game = start(0)
    new_game = game.widget().children[-1].children[-1]
    first_demand, blank = game.demand, game.screen.image.value
    for _ in range(game.turns + 1):  # one click too many
        game.slider.value = getattr(game.slider, end)
        game.go.click()
    assert game.over and game.go.disabled and "Skill" in game.screen.readout.value
    new_game.click()
    assert (game.orders, game.go.disabled, game.screen.image.value) == ([], False, blank)
    assert not np.array_equal(game.demand, first_demand)


@both_games
def test_a_seed_fixes_the_customers_and_earlier_scores_are_kept(start):
    game = start(7)
    assert np.array_equal(game.demand, start(7).demand)
    assert not np.array_equal(start().demand, start().demand)
    assert "earlier games" not in played(game, lambda _: 0).sentence
    assert "earlier games" in played(game.new_game(), lambda _: 0).sentence


@both_games
def test_the_still_picture_is_an_example_that_leaves_the_game_unplayed(start):
    game = start()
    demand = game.demand.copy()
    assert game.still() == start().still()
    assert game.orders == [] and np.array_equal(game.demand, demand)


@both_games
def test_an_impossible_order_is_refused(start):
    game = start(0)
    for order in (-1, 2.5, "3", 10_000):
        with pytest.raises(ValueError, match="whole number from 0 to"):
            game.play(order)
    with pytest.raises(ValueError, match="game is over"):
        played(game, lambda _: 0).play(0)
