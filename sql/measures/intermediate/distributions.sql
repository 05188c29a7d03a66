-- Each distribution's moments, mode and quartiles, from its frequencies.
-- Quartiles interpolate between the values at the ranks beside 1 + (n − 1)·p, as R and NumPy do by default. Their
-- limits are the values at the ranks n·p ∓ z·√(n·p·(1 − p)), rounded up.
{% set group = cols('variable', 'condition', 'year', summary_groups.values()) -%}
{% set quartiles = {'q1': '0.25e0', 'median': '0.5e0', 'q3': '0.75e0'} -%}
-- grain: {{ group }}
with weighed as (
    select *, case when observed is null then 0 else coalesce(value_count, 0) end as weight from intermediate.frequencies
),

ranked as (
    select
        *,
        sum(weight) over (partition by {{ group }} order by observed nulls last rows unbounded preceding) as last_rank,
        sum(weight) over distribution as n,
        max(weight) over distribution as most,
        {{ divide('sum(weight * observed) over distribution', 'sum(weight) over distribution') }} as mean
    from weighed
    window distribution as (partition by {{ group }})
),

sums as (
    select
        {{ group }},
        cast(max(n) as double) as n,
        max(mean) as mean,
        count(value_count) < count(*) as has_hidden,
        cast(sum(case when observed is null then value_count else 0 end) as bigint) as missing,
        count(observed) = 1 as is_constant,
        min(case when weight = most then observed end) as mode,
        count(case when weight = most then observed end) as modes,
        {% for name, p in quartiles.items() -%}
        {% set margin = z ~ ' * sqrt(n * ' ~ p ~ ' * (1 - ' ~ p ~ '))' -%}
        {% for suffix, rank in [
            ('below', 'floor(1 + (n - 1) * %s)' % p),
            ('above', 'ceil(1 + (n - 1) * %s)' % p),
            ('lower', 'ceil(n * %s - %s)' % (p, margin)),
            ('upper', 'ceil(n * %s + %s)' % (p, margin)),
        ] -%}
        min(case when {{ rank }} between last_rank - weight + 1 and last_rank then observed end) as {{ name }}_{{ suffix }},
        {% endfor %}{% endfor -%}
        {% for power in [2, 3, 4] -%}
        sum(weight{{ ' * (observed - mean)' * power }}) as deviations_{{ power }}{{ ',' if not loop.last }}
        {% endfor %}
    from ranked
    group by {{ group }}
)

select
    *,
    {% for name, p in quartiles.items() -%}
    {{ name }}_below + ((n - 1) * {{ p }} - floor((n - 1) * {{ p }})) * ({{ name }}_above - {{ name }}_below) as {{ name }},
    {% endfor -%}
    case when n > 1 then case when is_constant then 0 else sqrt({{ divide('deviations_2', 'n - 1') }}) end end as sd
from sums
