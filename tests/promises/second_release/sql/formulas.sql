-- The formulas and template names that the second release added, on plain numbers.
{{ skip_unless(true, 'never') }}{{ refuse_unless(true, 'never') -}}
with given as (
    select 7 as cases, 2 as cases_of_unknown_age, 900e0 as person_years, 0.02e0 as slope, 0.01e0 as margin, 2.5e0 as t,
        false as beyond_chance, true as lacks_many_ages, true as populated, 2 as years, true as has_unknown_rate,
        true as has_zero_rate, 'North' as region, 'Unknown' as county, 'Other' as sex, null as why_null, 2e0 as estimate,
        1e0 as ci_lower, 3e0 as ci_upper, 2010 as year_from, 2020 as year_to, 2012 as given_year, 1 as life_line,
        2019 as year, 17900 as opens, 18100 as closes, 0.1e0 as hazard_before, 1e-4 as daily_hazard
)

select
    {{ estimate_unless_null() }}
    {% for formula in [
        as_count('2.0'), whole_months('17927', '17955'), is_unplaced('county', 'denominators'),
        is_unplaced('sex', 'denominators', 'given'), known_down_to(['region']), in_force('given', '2019'),
        place_name(['region', 'county']), count_quantile('0.95e0', '4e0', '4e0'), count_quantile('0.95e0', '4e0', '9e0'),
        unknown_ages_note(), is_many('20', '100'), covered_time('person_years', '0.5e0'), rounded_specific_rate(),
        is_distant('2022', 'given'), days_in_month(), net_horizon(), hazard_by('18000', 'given'),
        line_at('18000', 'given', 'given'), inverse_survival('0.3e0'), seconds_into_day("'2020-03-04 4:30:15 PM'"),
        period_number("'W07'"), percent_change('slope'), 'concat_ws(code_join, ' ~ span_notes(3, 'too few') ~ ')',
        'concat_ws(code_join, ' ~ slope_notes() ~ ')', ears_weeks(), ears_reach(), farrington_reach(), farrington_weeks(),
        fewest_recent_cases(), same('given', 'given', ['year']), ident('sex'),
    ] -%}
    {{ formula | replace('code_join', code_join) }} as f{{ loop.index }},
    {% endfor -%}
    {% for name in [
        thousands(12345), in_days(2), confidence_level(), interval_method('tiwari'), by_levels[1].name, by_levels[1].hierarchy,
        by_levels[1].down_to, by_levels[0].finer, absent_is_masked, dated_code_ranges, codes_change, several_codes,
        case_tables[0][0], unordered_files, fractional_counts, periods_in_year, population_omits, population_ages_chosen,
        accounted_sources | sort, declared('crude_rates').grain, released_tables is callable,
    ] -%}
    {{ literal(name | string) }} as name{{ loop.index }}{{ ',' if not loop.last }}
    {% endfor %}
from given
