# The demo, and a template: 72 turbines of 15 MW with an SOV, project finance and insurance.
#
# Sources:
#   NREL   The 12 MW fixed-bottom case in WOMBAT 0.13's default library, in 2024 dollars, here at
#          1.3 to the pound. Turbine parts are scaled by 15/12.
#   IEA    IEA Wind Task 26's reference farm (the example iea26), at 0.87 pounds to the euro.
#   BVG    BVG Associates, Guide to a Floating Offshore Wind Farm.
# Run it with --runs 100, which its risk figures need.
format: 1
name: North Sea farm
description: >-
  A farm of today, of the size and cost of Inch Cape, at an invented site. Technicians live on a
  service operation vessel (SOV), and a jack-up is called for lifts alone.
assumptions:
  - No failure record of 15 MW turbines is public. The rates and hours are NREL's, which come from far smaller ones.
  - Every fault stops its turbine until it is repaired. NREL's turbines and array cables run on while they wait.
  - The site and layout are invented. The weather is the norfolk model, scaled to the German Bight's means.
  - Team sizes, the order of steps, the spread of repair hours and costs, and the scaling of parts are assumed.
  - The farm owns and repairs its export cables, and has no service contract or warranty. A British farm
    would sell the cables, and pay a yearly charge. No grid charge or curtailment is counted, and the
    contract for difference pays for every hour. A British one pays nothing while the price is negative.
  - The O&M cost leaves out the premium for the two covers, which is in the cash flows.
  - Remote resets and the upkeep of foundations are left out. Prices of 2024 stand for those of the start.
currency: GBP
start: 2028-01-01
years: 25          # assumed
price_per_mwh: 82  # values lost energy: the strike price under finance

# ---- The site ----
site:
  distance_km: 90  # assumed
# With a hindcast of your own, write weather: {file: era5.nc}
weather: {model: norfolk, mean_wind_ms: 7.95, mean_wave_m: 1.53, shear_exponent: 0.1}  # assumed
farm:
  name: north-sea
  layout: north-sea-layout.csv  # positions and array cables: 12 strings of 6
  rated_mw: 15
  hub_height_m: 150  # the reference turbine's
  power_curve: IEA_Reference_15MW_240
  wake_loss: 0.1         # assumed
  electrical_loss: 0.03  # assumed
grid:
  export_cables: 2  # as at Inch Cape; each carries half of the farm
  transformers: 2   # assumed

# ---- What breaks ---- Rates are for one turbine, section of cable or transformer.
failures:
  # NREL's seven subsystems, with rates summed, and hours and parts averaged.
  minor repair: {component: turbine repairs, per_year: 3.115, repair_hours: 14.5, repair_cv: 0.5, technicians: 2, vessel: [sov, daughter craft], materials: 1500}
  major repair: {component: turbine repairs, per_year: 0.605, repair_hours: 33, repair_cv: 0.5, technicians: 4, vessel: sov, materials: 7000}

  # NREL's rates, total hours and parts. The jack-up has IEA's 42 of the hours.
  converter replacement:  # with the electrical system
    component: converters
    per_year: 0.079  # four in five of the jack-up's lifts. Carroll and others (2016) found 0.007
    materials: 58000
    spare: converter
    steps:
      - {name: prepare, work_hours: 62, technicians: 4, vessel: sov}
      - &lift {name: lift, work_hours: 42, vessel: jack-up, needs_spare: true}
      - {name: commission, work_hours: 63, technicians: 4, vessel: sov}
  drivetrain replacement:  # generator, main shaft or yaw system
    component: drivetrains
    per_year: 0.019
    materials: 234000
    spare: drivetrain
    steps:
      - {name: prepare, work_hours: 75, technicians: 4, vessel: sov}
      - *lift
      - {name: commission, work_hours: 75, technicians: 4, vessel: sov}
  blade replacement:
    component: blades
    per_year: 0.001
    materials: 469000
    spare: blade
    steps:
      - {name: prepare, work_hours: 411, technicians: 4, vessel: sov}
      - *lift
      - {name: commission, work_hours: 411, technicians: 4, vessel: sov}

  # NREL's array cable and transformer faults.
  array cable repair: {asset: array_cable, component: array cables, per_year: 0.025, repair_hours: 240, repair_cv: 0.5, vessel: cable ship, materials: 32000}
  array cable replacement: {asset: array_cable, component: array cables, per_year: 0.016, repair_hours: 360, repair_cv: 0.5, vessel: cable ship, materials: 232000}
  transformer minor repair: {asset: transformer, component: substation, per_year: 0.2, repair_hours: 12, technicians: 3, vessel: sov, materials: 2100}
  transformer major repair: {asset: transformer, component: substation, per_year: 0.01, repair_hours: 60, technicians: 4, vessel: sov, materials: 105000}
  export cable fault:
    asset: export_cable
    component: export cables
    per_year: 0.02  # NREL's, whatever the length: the first figure to replace with your own
    vessel: cable ship
    # CIGRE's mean submarine repair takes 107 days and costs over 12M euros (PEAK Wind, 2024).
    organisation_hours: 1080  # assumed: finding the fault, permits and joints
    repair_hours: 480         # assumed
    materials: 6000000        # assumed
    repair_cv: 0.5
    materials_cv: 1
    materials_correlation: 0.5

reliability:
  rate_cv: 0.2  # assumed: how far all the rates together may be wrong
defects:  # assumed
  drivetrain batch: {mode: drivetrain replacement, probability: 0.2, rate_factor: 5, latest_years: 5, duration_years: 3}
events:  # assumed
  storm: {per_year: 0.02, above_wind_ms: 22, damage: {blade replacement: 0.05}}

services:  # IEA's hours, teams and parts; the window is assumed
  annual service: {every_months: 12, window: {start: 1 April, end: 31 August}, work_hours: 50, technicians: 3, vessel: [sov, daughter craft], materials: 3800}
  substation inspection: {asset: substation, every_months: 3, work_hours: 30, technicians: 3, vessel: sov, capacity_lost: 0}

spares:  # assumed
  converter: {stock: 3, lead_days: 90, unit_cost: 58000, holding_cost_per_year: 3000}
  drivetrain: {stock: 2, lead_days: 180, lead_cv: 0.3, unit_cost: 234000, holding_cost_per_year: 12000}
  blade: {stock: 1, lead_days: 180, lead_cv: 0.3, unit_cost: 469000, holding_cost_per_year: 25000}

# ---- Who repairs it ----
vessels:
  sov:  # the rate and berths are BVG's; the rest is assumed
    day_rate: 30000
    seats: 50
    speed_kn: 12
    transfer_minutes: 15
    max_wave_m: 3
    max_wind_ms: 18
    transit_max_wave_m: 5
    stays_offshore: true
    port_call: {every_days: 14, hours: 12, crews: 2}  # two crews take turns, and both are paid
    fuel: {transit_tonnes_per_day: 12, work_tonnes_per_day: 7, idle_tonnes_per_day: 3, price_per_tonne: 600}
  daughter craft:  # assumed
    mother: sov
    day_rate: 2000
    seats: 8
    speed_kn: 25
    transfer_minutes: 10
    max_wave_m: 1.2
  jack-up:  # NREL's rate, speed and limits, and IEA's mobilisation
    day_rate: 308000
    speed_kn: 11
    max_wave_m: 2
    max_wind_ms: 10
    charter: {mobilisation_days: 60, mobilisation_cost: 435000}  # assumed: hired by the day, where both sources hire for 20 days
    transfer_minutes: 180  # assumed: positioning and jacking
    min_work_hours: 8      # assumed
    <<: &ship {max_teams: 1, stays_offshore: true, own_technicians: true, shift: {hours: 24}}
  cable ship:  # NREL's rate, speed and limit, and IEA's mobilisation
    day_rate: 186000
    speed_kn: 14
    max_wave_m: 2
    charter: {mobilisation_days: 30, mobilisation_cost: 480000}  # assumed: hired by the day, where both sources hire for 10 days
    transfer_minutes: 120  # assumed
    min_work_hours: 6      # assumed
    <<: *ship

crews:
  technicians:
    technicians: 16  # assumed: on duty each day
    annual_cost: 79000  # NREL
    base: sov
    shift: &day {start: "07:00", hours: 12}  # NREL
  summer team:  # assumed
    technicians: 6
    day_rate: 600
    season: {start: 1 April, end: 30 September}
    base: sov
    shift: *day

fixed_costs_per_year:  # NREL's, for 1,080 MW. The premium for the covers is worked out under finance.
  management and onshore support: 19500000
  control centre: 1400000
  seabed lease and fees: 2300000
  liability and other insurance: 2000000  # assumed

# ---- The money ----
finance:
  capex: 3200000000  # assumed: Inch Cape raised 3.5 billion, with its export cables and its financing
  construction: {months: 30, phasing: [0.25, 0.45, 0.3]}  # assumed
  decommissioning: 350000000  # assumed
  discount_rate: 0.08  # assumed
  inflation: 0.02      # assumed
  price_per_mwh: 60    # assumed: what the market pays, which matters once the contract ends
  prices:
    power: {process: geometric_mean_reverting, volatility: 0.5, half_life_days: 180}  # assumed
  revenue:  # Britain's sixth round: 58.87 in 2012 prices, which is 82 in those of 2024
    {type: cfd, price_per_mwh: 82, years: 15, indexation: 0.02}
  yield_uncertainty: {wind resource: 0.04, wakes and power curve: 0.03}  # assumed
  tax: {rate: 0.25, depreciation_years: 15}  # assumed
  debt:  # illustrative
    # Payments are half-yearly, and claims take six months, so a cable fault in a calm half-year
    # falls on that payment alone. The loan is sized for under one run in ten to draw on the reserve.
    # At 1.3, 16 runs in 100 do; at 1.4, 7, which is too near ten to tell; at 1.45, 4.
    dscr: 1.45
    sizing_level: 0.9  # sized on each year's P90
    max_gearing: 0.75
    repayment: sculpted
    payments_per_year: 2
    years: 15
    rate: 0.055
    reserve_months: 6
    lock_up_dscr: 1.1
    covenant_dscr: 1.05
    arrangement_fee: 0.02
    commitment_fee: 0.007
  # A tail needs ten runs in it: 100 runs for these levels, and 200 for 0.95 and 0.05.
  risk: {level: 0.9, default_probability: 0.1}

  covers_in_accounts: true
  covers:  # illustrative: none of these is a market term
    property damage:
      type: property_damage
      components: &insured [drivetrains, blades, array cables, export cables, substation]
      occurrence: defect  # a storm, or a whole faulty batch, bears one deductible
      deductible: 2500000
      serial_scale: [1, 1, 0.8, 0.6, 0.5]
      limit: 100000000
    business interruption:
      type: business_interruption
      components: *insured
      waiting_days: 60
      indemnity_days: 540
      limit: 200000000
  insurance:
    last_year: 24  # so that the last outages can end
    settlement_months: 6  # assumed
    pricing: {cost_of_capital: 0.08, capital_level: 0.99, expense_ratio: 0.2}  # illustrative
