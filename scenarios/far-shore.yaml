# 80 turbines of 15 MW, 150 km out, with a service operation vessel and a helicopter.
format: 1
name: Far-shore farm
description: >-
  Technicians live on a service operation vessel with a walk-to-work gangway. A helicopter takes
  small jobs that it cannot. Gearboxes wear out, and are monitored.
assumptions:
  - Every figure with no source beside it is illustrative. The turbines' failure rates are rounded from
    IEA Wind Task 26 and Carroll, McDonald and McMillan (2016), which describe far smaller ones.
  - The weather is the norfolk model, scaled up for open sea.
currency: GBP
start: 2030-01-01
years: 25
price_per_mwh: 80

site: {distance_km: 150}
weather: {model: norfolk, mean_wind_ms: 8.3, mean_wave_m: 1.7}
farm:
  name: far-shore
  turbines: 80
  rated_mw: 15
  hub_height_m: 150
  power_curve: IEA_Reference_15MW_240
  wake_loss: 0.08
  electrical_loss: 0.03
grid: {turbines_per_string: 5, transformers: 2, export_cables: 2}

failures:
  remote reset: {per_year: 7, repair_hours: 2}
  sensor fault: {per_year: 1, repair_hours: 4, capacity_lost: 0.3, stop_for_work: true, technicians: 2, vessel: [sov, helicopter], materials: 600}
  minor repair: {per_year: [7, 6, 5], repair_hours: 6, repair_cv: 0.5, technicians: 2, vessel: [sov, helicopter], materials: 2500}
  major repair: {per_year: 0.5, repair_hours: 24, repair_cv: 0.5, technicians: 4, vessel: sov, materials: 40000}
  blade replacement: {per_year: 0.01, repair_hours: 48, vessel: jack-up, materials: 900000, spare: blade}
  gearbox replacement:
    weibull: {shape: 2.5, scale_years: 25}
    repair_hours: 72
    vessel: jack-up
    materials: 1500000
    spare: gearbox
    monitoring: {detection: 0.6, warning_days: 120, repair_hours: 40, technicians: 4, vessel: sov, materials: 200000, needs_spare: false}
  # Cables and transformers as in north-sea, which gives the sources.
  array cable repair: {asset: array_cable, per_year: 0.025, repair_hours: 240, repair_cv: 0.5, vessel: cable ship, materials: 32000}
  array cable fault: {asset: array_cable, per_year: 0.016, repair_hours: 360, repair_cv: 0.5, vessel: cable ship, materials: 232000}
  export cable fault: {asset: export_cable, per_year: 0.02, organisation_hours: 1080, repair_hours: 480, repair_cv: 0.5, vessel: cable ship, materials: 6000000}
  transformer minor repair: {asset: transformer, per_year: 0.2, repair_hours: 12, technicians: 3, vessel: sov, materials: 2100}
  transformer major repair: {asset: transformer, per_year: 0.01, repair_hours: 60, technicians: 4, vessel: sov, materials: 105000}
services:
  annual service: {every_months: 12, window: {start: 1 April, end: 30 September}, work_hours: 60, technicians: 4, vessel: sov, materials: 20000}
spares:
  gearbox: {stock: 1, reorder_at: 0, lead_days: 180, lead_cv: 0.3, holding_cost_per_year: 60000}
  blade: {stock: 0, lead_days: 120}

vessels:
  sov:
    speed_kn: 12
    seats: 60
    technicians_aboard: 32
    transfer_minutes: 15
    max_wave_m: 3
    max_wind_ms: 20
    transit_max_wave_m: 5
    day_rate: 35000
    stays_offshore: true
    port_call: {every_days: 14, hours: 12, crews: 2}
    fuel: {transit_tonnes_per_day: 12, work_tonnes_per_day: 7, idle_tonnes_per_day: 3, price_per_tonne: 600}
  helicopter:
    speed_kn: 130
    seats: 6
    transfer_minutes: 10
    max_wave_m: 6
    max_wind_ms: 22
    day_rate: 7000
    fuel: {transit_tonnes_per_day: 7, work_tonnes_per_day: 1, price_per_tonne: 900, co2_per_tonne: 3.16}
  jack-up:
    speed_kn: 10
    max_teams: 1
    transfer_minutes: 240
    min_work_hours: 8
    max_wave_m: 2
    max_wind_ms: 14
    wind_at: hub
    transit_max_wave_m: 3
    transit_max_wind_ms: 18
    day_rate: 280000
    stays_offshore: true
    own_technicians: true
    shift: {hours: 24}
    closed_season: {start: 1 December, end: 28 February}
    charter: {mobilisation_days: 45, mobilisation_cv: 0.4, mobilisation_cost: 1200000, after_jobs: 2, max_wait_days: 90}
  cable ship:  # as in north-sea
    speed_kn: 14
    max_teams: 1
    transfer_minutes: 120
    min_work_hours: 6
    max_wave_m: 2
    day_rate: 186000
    stays_offshore: true
    own_technicians: true
    shift: {hours: 24}
    charter: {mobilisation_days: 30, mobilisation_cost: 480000}
crew: {technicians: 38, annual_cost: 90000, shift: {start: "07:00", hours: 12, break_start: "12:30", break_minutes: 45}}
fixed_costs_per_year:  # NREL's fixed-bottom case in WOMBAT 0.13, for 1,200 MW, at 1.3 dollars to the pound
  management and onshore support: 21700000
  control centre: 1600000
  seabed lease and fees: 2500000
  insurance: 13200000
