{# The number of the scale's band that holds a moment. Without an origin it is band 0, as before one. #}
{% macro band_at(scale, moment) -%}
case
        {%- for band in scale.bands[1:] | reverse %}
        when {{ moment }} >= {{ ident(scale.name ~ '_origin') }} + {{ literal(band[1]) }} then {{ band[0] }}
        {%- endfor %}
        else 0
    end
{%- endmacro %}

{# A time scale's bands as rows. #}
{% macro scale_bands(scale) -%}
{{ rows(scale.bands, band_number='integer', band_opens='double', band_closes='double', band_from='double', band='varchar') }}
{%- endmacro %}

{# The lower bound of the band that holds a whole number; NULL below the first break. #}
{% macro lower_break(value, breaks) -%}
case{% for break in breaks | reverse %} when {{ value }} >= {{ break }} then {{ break }}{% endfor %} end
{%- endmacro %}

{# The next break after a band's lower bound; `open_end` after the last. #}
{% macro next_break(value, breaks, open_end) -%}
case{% for break in breaks %} when {{ value }} < {{ break }} then {{ break }}{% endfor %} else {{ open_end }} end
{%- endmacro %}

{# The label of the cohort's age band that starts at age_from. #}
{% macro cohort_age_label() -%}
{% set breaks = settings.cohort.age_breaks -%}
{{ age_label('age_from', next_break('age_from', breaks, open_age) if breaks else 'age_from + 5') }}
{%- endmacro %}

{# 2005, 2005-2009 or 2010+. #}
{% macro cohort_period_label() -%}
case
        when period_from is null then 'Unknown'
        {%- set breaks = settings.cohort.period_breaks or [] %}
        {%- for year in breaks if year + 1 not in breaks %}
        when period_from = {{ year }} then '{{ year }}{{ '+' if year == breaks[-1] else '-' ~ (breaks[breaks.index(year) + 1] - 1) }}'
        {%- endfor %}
        else cast(period_from as varchar)
    end
{%- endmacro %}

{# The rows of `table` once along each scale and once for all time, as scale, band and band_from. The table has the
   lower bounds of intermediate.lexis_cells, and the labels of its further scales. #}
{% macro along_scales(table, columns) -%}
select {{ columns }}, 'All' as scale, 'All' as band, cast(null as double) as band_from from {{ table }}
    {%- if cohort.dated and given('cohort', 'birth_date') %}
    union all
    select {{ columns }}, 'age', {{ cohort_age_label() }}, age_from from {{ table }}
    {%- endif %}
    {%- if cohort.dated %}
    union all
    select {{ columns }}, 'period', {{ cohort_period_label() }}, period_from from {{ table }}
    {%- endif %}
    {%- for scale in cohort.scales %}
    union all
    select {{ columns }}, {{ literal(scale.name) }}, {{ cols(scale.name, scale.name ~ '_from') }} from {{ table }}
    {%- endfor %}
{%- endmacro %}
