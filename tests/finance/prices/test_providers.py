"""Each provider's layout, and the real files against a reading by pandas alone."""

import numpy as np
import pandas as pd
import pytest

import desim
import finance
from desim import InputError
from desim.inputs.frames import saved_frame
from finance.prices.history import read_history
from finance.prices.settings import PriceSettings
from tests.finance.made_logs import made_logs

pytestmark = pytest.mark.filterwarnings("ignore::desim.DesimWarning")
HOURS = pd.date_range("2024-03-13", periods=48, freq="h")


def history(file, **settings):
    return read_history(PriceSettings(process="flat", file=file, **settings), "power", per_mwh=True)


@pytest.fixture
def read(tmp_path):
    def read(top, lines, **settings):
        (tmp_path / "p.csv").write_text("\n".join([top, *lines]), encoding="utf-8")
        found = history(tmp_path / "p.csv", **settings)
        return found.prices.round(9).tolist(), found.currency

    return read


def by_pandas(name, path):
    if name.startswith("smard"):
        frame = pd.read_csv(path, sep=";", decimal=",", thousands=".", dtype={"Datum von": str})
        return pd.to_datetime(frame["Datum von"].str[:10], format="%d.%m.%Y"), frame.iloc[:, 2]
    if name.startswith("nord"):
        frame = pd.read_csv(path, skiprows=2)
        return pd.to_datetime(frame["Date"], format="%d-%m-%Y"), frame["DK1"]
    if name.startswith("energinet"):
        frame = pd.read_csv(path, sep=";", decimal=",").query("PriceArea == 'DK1'")
        return pd.to_datetime(frame["HourDK"].str[:10]), frame["SpotPriceEUR"]
    if name.startswith("entsoe"):
        frame = pd.read_csv(path, na_values=["n/e", "-"])
        return pd.to_datetime(frame.iloc[:, 0].str[:10], format="%d.%m.%Y"), frame.iloc[:, 1]
    frame = pd.read_csv(path)
    frame = frame[frame["Country"] == "Germany"] if "Country" in frame else frame
    return pd.to_datetime(frame["Date"]), frame.iloc[:, -1]


@pytest.mark.parametrize(
    ("name", "zone", "currency"),
    [
        ("brent-daily.csv", None, None),
        ("ember-daily-by-country.csv.gz", "DE", "EUR"),
        ("energinet-two-areas.csv.gz", "DK1", "EUR"),
        ("entsoe-germany-2017.csv", None, "EUR"),
        ("entsoe-germany-2018.csv", None, "EUR"),
        ("nord-pool-2019.csv.gz", "DK1", "EUR"),
        ("smard-2023-2024.csv.gz", "DE", "EUR"),
        ("smard-2023-2024.csv.gz", "DE-LU", "EUR"),
    ],
)
def test_a_real_file(shared, name, zone, currency):
    path = shared(f"data/prices/{name}")
    days, prices = by_pandas(name, path)
    expected, found = prices.groupby(days).mean().dropna(), history(path, zone=zone)
    assert found.currency == currency
    np.testing.assert_array_equal(found.dates, expected.index.to_numpy().astype("datetime64[D]"))
    np.testing.assert_allclose(found.prices, expected, atol=1e-9)


@pytest.mark.parametrize(
    ("terms", "refusal", "remedy", "price"),
    [
        ("currency-in-heading/terms", "1 DKK is worth", ["exchange_rates.DKK=0.1"], 60),
        ("numbered-zones/terms", "each 'area'.*zone", ["prices.power.zone=2"], 50),
        ("hour-ranges/terms", None, [], 40),
        ("zone-and-column/terms", "1 EUR is worth", ["exchange_rates.EUR=1"], 80),
        ("zone-and-column/terms", None, ["currency=DKK"], 600),
        ("zone-and-column/index", None, ["currency=GBP"], 80),
    ],
)
def test_the_made_cases(shared, terms, refusal, remedy, price):
    logs, path = made_logs(start="2020-01-01"), shared(f"cases/files/{terms}.yaml")
    if refusal:
        with pytest.raises(InputError, match=refusal):
            finance.cash_flows(logs, path)
    year = finance.cash_flows(logs, path, remedy).yearly.iloc[0]
    assert year["revenue"] / year["produced_mwh"] == pytest.approx(price)


@pytest.mark.parametrize(
    ("top", "cell", "expected"),
    [
        ("time,SpotPriceDKK", "5", (5, "DKK")),
        ("time,NOK_per_kWh", "5", (5000, "NOK")),
        ("time,price_eur_kwh", "5", (5000, "EUR")),
        ("time,PriceEURperKWh", "5", (5000, "EUR")),
        ("time,Preis (ct/kWh)", "5", (50, None)),
        ("time,Price (EUR cent/kWh)", "5", (50, "EUR")),
        ("time,price (p/kWh)", "5", (50, "GBP")),
        ("time,price\n,SEK/MWh", "5", (5, "SEK")),
        ("time,price\n,EUR/kWh", "5", (5000, "EUR")),
        ("Elspot Prices in NOK/MWh,\ntime,price", "5", (5, "NOK")),
        ("# Prices in euro cents per kWh\ntime,price", "5", (50, "EUR")),
        ("# Unit: DKK/kWh\ntime,price", "5", (5000, "DKK")),
        ("time,value,Unit", "5,EUR/kWh", (5000, "EUR")),
        ("time,price", "€5", (5, "EUR")),
        ("time,Volume (MWh),Value (£/MWh)", "900,5", (5, "GBP")),
        ("time,load_mw,DK1", "900,5", (5, None)),
    ],
)
def test_currency_and_unit_count_wherever_they_are_stated(read, top, cell, expected):
    assert read(top, [f"{t},{cell}" for t in HOURS]) == ([expected[0]] * 2, expected[1])


def test_an_unclear_unit_is_refused_with_a_remedy_that_works(read):
    lines = [f"{t},5" for t in HOURS]
    with pytest.raises(InputError, match="whose crowns"):
        read("time,pris (øre/kWh)", lines)
    assert read("time,pris (øre/kWh)", lines, currency="NOK") == ([50, 50], "NOK")
    with pytest.raises(InputError, match="cents or not"):
        read("time,price per kWh", lines)
    renamed = {"rename": {"price per kWh": "price (EUR/kWh)"}}
    assert read("time,price per kWh", lines, table=renamed) == ([5000, 5000], "EUR")


LIBRARY = (
    "InstanceCode\tDateTime(UTC)\tResolutionCode\tAreaCode\tAreaDisplayName\tAreaTypeCode\t"
    "AreaMapCode\tContractType\tSequence\tPrice[Currency/MWh]\tCurrency\tUpdateTime(UTC)"
)


def library(*series):
    return [
        f"a{n}\t{t}\t{step}\t10Y{area}\t{area}\tBZN\t{area.replace('-', '_')}\t{contract}\t"
        f"{sequence}\t{price}\tEUR\t2024-03-12 13:0{n}:00"
        for t in HOURS
        for n, (area, contract, sequence, step, price) in enumerate(series)
    ]


@pytest.mark.parametrize(("zone", "price"), [("DE-LU", 40), ("DE_LU", 40), ("DE", 40), ("NL", 70)])
def test_entsoes_file_library(read, zone, price):
    lines = library(
        ("DE-LU", "Day-ahead", "1", "PT60M", 40),
        ("DE-LU", "Day-ahead", "2", "PT15M", 900),
        ("DE-LU", "Intraday", "1", "PT15M", 800),
        ("NL", "Day-ahead", " ", "PT60M", 70),
    )
    assert read(LIBRARY, lines, zone=zone) == ([price] * 2, "EUR")
    assert read(LIBRARY, lines, zone="DE", rows={"Sequence": 2})[0] == [900, 900]
    with pytest.raises(InputError, match=r"each 'AreaDisplayName'.*zone"):
        read(LIBRARY, lines)


def test_two_resolutions_are_not_averaged(read):
    lines = library(("AT", "Day-ahead", "", "PT60M", 40), ("AT", "Day-ahead", "", "PT15M", 50))
    with pytest.raises(InputError, match=r"rows: {'ResolutionCode': 'PT15M'}"):
        read(LIBRARY, lines, zone="AT")
    assert read(LIBRARY, lines, zone="AT", rows={"ResolutionCode": "PT15M"})[0] == [50, 50]


def test_a_change_of_resolution_within_a_day_is_weighed_by_time(read):
    quarters = pd.date_range("2024-03-13 12:00", periods=48, freq="15min")
    lines = [f"{t},20" for t in HOURS[:12]] + [f"{t},60" for t in quarters]
    assert read("time,price", lines)[0] == [40]


@pytest.mark.parametrize("with_start", [False, True])
def test_elexons_settlement_periods_over_a_change_of_the_clocks(read, with_start):
    top = "StartTime," * with_start + "SettlementDate,SettlementPeriod,DataProvider,Price,Volume"
    days = {"2024-10-26": 48, "2024-10-27": 50, "2024-10-28": 48}
    periods = [(day, period) for day, count in days.items() for period in range(1, count + 1)]
    starts = pd.date_range("2024-10-25 23:00", periods=len(periods), freq="30min")
    lines = [
        f"{start:%Y-%m-%dT%H:%M:%SZ}," * with_start + f"{day},{period},{rest}"
        for start, (day, period) in zip(starts, periods, strict=True)
        for rest in (f"APXMIDP,{period},900", "N2EXMIDP,0,0")
    ]
    for zone in ("APXMIDP", None):
        assert read(top, lines, zone=zone)[0] == pytest.approx([24.5, 25.5, 24.5], abs=1e-3)


def test_elexons_old_files_have_no_headings(read):
    lines = [
        f"MID,{provider},202001{day},{period},{rest}"
        for day in (13, 14)
        for period in range(1, 49)
        for provider, rest in (("APXMIDP", f"{day + period},900.5"), ("N2EXMIDP", "0,0"))
    ]
    assert read("HDR,MARKET INDEX DATA", [*lines, "FTR,192"])[0] == [37.5, 38.5]
    with pytest.raises(InputError, match="Put them in place of the line HDR"):
        read("HDR,SYSTEM BUY SELL DATA", ["SSB,20200113,1,30,30", "FTR,1"])


@pytest.mark.parametrize("form", ["Q{} 2028", "Q{}-28", "Q{}/2028", "2028-Q{}", "2028 Q{}"])
def test_a_curve_by_quarter(tmp_path, form):
    lines = [f"{form.format(quarter)},{100 - quarter}" for quarter in (1, 2, 3, 4)]
    (tmp_path / "p.csv").write_text("\n".join(["Forward curve,", ",", "Quarter,Price", *lines]))
    settings = PriceSettings(process="curve", file=tmp_path / "p.csv")
    found = read_history(settings, "power", per_mwh=True)
    assert found.dates.astype(str).tolist() == [f"2028-{month:02}-01" for month in (1, 4, 7, 10)]
    assert found.prices.tolist() == [99, 98, 97, 96]


@pytest.mark.parametrize(("zone", "price"), [("DK1", 40), ("Denmark 1", 40), ("DE-LU", 60)])
def test_nord_pools_data_portal(read, zone, price):
    top = "Delivery Start (CET);Delivery End (CET);DK1 Price (EUR);DK2 Price (EUR);GER Price (EUR)"
    form, hour = "%d.%m.%Y %H:%M:%S", pd.Timedelta(hours=1)
    lines = [f"{t:{form}};{t + hour:{form}};40.5;50.5;60.5" for t in HOURS]
    assert read(top, lines, zone=zone) == ([price + 0.5] * 2, "EUR")


def test_smard_in_english_across_the_split_from_austria(read):
    zones = ("Germany/Luxembourg", "∅ DE/LU neighbours", "Denmark 1", "DE/AT/LU")
    top = ";".join(["Start date", *(f"{zone} [€/MWh] Original resolutions" for zone in zones)])
    lines = [f"{t:%b %d, %Y %I:%M %p};{'-;9;7;30' if t.day == 13 else '50;9;7;-'}" for t in HOURS]
    found = {zone: read(top, lines, zone=zone)[0] for zone in ("DE", "DE-LU", "DK1")}
    assert found == {"DE": [30, 50], "DE-LU": [50], "DK1": [7, 7]}


def test_a_zone_picks_rows_and_a_column_its_price(read):
    lines = [f"{t},{area},{n},{2 * n}" for t in HOURS for area, n in (("A", 1), ("B", 4))]
    with pytest.raises(InputError, match=r"power\.column"):
        read("time,area,buy price,sell price", lines, zone="B")
    assert read("time,area,buy price,sell price", lines, zone="B", column="sell price")[0] == [8, 8]


@pytest.mark.parametrize(("repeats", "price"), [("mean", 15), ("first", 10), ("last", 20)])
def test_a_repeated_time_is_averaged_only_if_asked(read, tmp_path, repeats, price):
    lines = ["2024-01-13,10", "2024-01-13,20", "2024-01-14,7", "2024-01-14,7"]
    with pytest.raises(InputError, match=r"line 3.*10 and 20.*power\.repeats"):
        read("date,price", lines)
    assert read("date,price", lines, repeats=repeats)[0] == [price, 7]
    assert read("date,price", lines, first_date="2024-01-14")[0] == [7]
    files = [pd.DataFrame({"date": ["2024-01-13"], "price": [value]}) for value in (10, 20)]
    with pytest.raises(InputError, match="different prices for 2024-01-13"):
        history(files)
    assert history(files, repeats=repeats).prices.tolist() == [price]


def test_a_dataframe_stands_for_a_file():
    times = pd.date_range(
        "2027-01-01", "2028-01-01", freq="h", tz="Europe/Berlin", inclusive="left"
    )
    frame = pd.DataFrame({"price (EUR/MWh)": np.where(times.hour == 12, -30, 30)}, index=times)
    terms = {"currency": "EUR", "revenue": {"type": "spot", "curtail": True}}
    for table in (frame, frame.iloc[:, 0]):
        prices = {"prices.power.process": "curve", "prices.power.file": table}
        found = finance.cash_flows(made_logs(), terms, prices)
        assert found.yearly["revenue"][0] == pytest.approx(36500 * 30 * 23 / 24, rel=1e-5)
    assert "4.2% of the time is below zero" in found.report().page.html()


def test_a_scenarios_dataframe_of_prices_is_kept_with_its_run(tmp_path):
    curve = {"process": "curve", "file": pd.DataFrame({"date": ["2000-01-01"], "price": [12.5]})}
    changes = {"years": 1, "farm.turbines": 2, "finance.prices.power": curve}
    desim.simulate("dinwoodie", changes, runs=1, workers=1, output=tmp_path)
    (kept,) = tmp_path.glob("dataframe-*")
    saved_frame(kept.name).unlink()  # as in another process
    year = finance.cash_flows(tmp_path).yearly.iloc[0]
    assert year["revenue"] / year["produced_mwh"] == pytest.approx(12.5)


def in_accounts(tmp_path, accounts, top, cells, **settings):
    lines = [top, *(f"{hour},{cell}" for hour in HOURS for cell in cells)]
    (tmp_path / "p.csv").write_text("\n".join(lines), encoding="utf-8")
    given = PriceSettings(process="flat", file=tmp_path / "p.csv", **settings)
    found = read_history(given, "power", per_mwh=True, currencies=[accounts])
    return round(found.prices[0], 9), found.currency or given.currency


@pytest.mark.parametrize(("unit", "code"), [("Kč", "CZK"), ("yen", "JPY"), ("₩", "KRW")])
def test_a_currency_is_known_by_its_own_sign(tmp_path, unit, code):
    assert in_accounts(tmp_path, "GBP", f"time,Price ({unit}/MWh)", [900]) == (900, code)


@pytest.mark.parametrize(
    ("unit", "code", "price"),
    [
        ("¥/MWh", "JPY", 4),
        ("Rs/MWh", "INR", 4),
        ("VND/MWh", "VND", 4),
        ("dollars per MWh", "USD", 4),
        ("ct/kWh", "EUR", 40),
    ],
)
def test_unclear_money_is_not_taken_for_the_accounts_own(tmp_path, unit, code, price):
    top = f"time,Price ({unit})"
    with pytest.raises(InputError, match=r"Set power\.currency"):
        in_accounts(tmp_path, "GBP", top, [4])
    assert in_accounts(tmp_path, "GBP", top, [4], currency=code) == (price, code)


def test_pence_in_a_title_are_not_pounds(tmp_path):
    with pytest.raises(InputError, match="for a kWh or a MWh"):
        in_accounts(tmp_path, "GBP", "Prices in pence\n\ntime,price", [4])


def test_elexons_prices_are_in_pounds_though_it_does_not_say(tmp_path):
    top, cells = "StartTime,DataProvider,Price,Volume", ["APXMIDP,40,900"]
    assert in_accounts(tmp_path, "EUR", top, cells) == (40, "GBP")


def test_the_accounts_currency_does_not_choose_the_zone(tmp_path):
    top, cells = "time,area,price,currency", ["GB,70,GBP", "NL,40,EUR"]
    with pytest.raises(InputError, match=r"Set power\.zone.*GB, NL"):
        in_accounts(tmp_path, "GBP", top, cells)
    assert in_accounts(tmp_path, "GBP", top, cells, zone="NL") == (40, "EUR")


def test_hours_in_columns_are_not_offered_as_zones(read):
    top, day = (",".join(map(str, range(start, start + 24))) for start in (1, 40))
    with pytest.raises(InputError, match="a column for each hour"):
        read(f"Date,{top}", [f"2024-03-13,{day}", f"2024-03-14,{day}"])


def test_a_curve_by_named_months(read):
    months = ["Jan 2020,50", "Feb 2020,60", "Mar 2020,70"]
    assert read("Month,Price (£/MWh)", months) == ([50, 60, 70], "GBP")
