-- The terms of the birth rate.
{% set groups = cols(*birth_dimensions) -%}
select
    {{ keys_with_all(groups) }}, 'birth_rate' as measure, 'rate' as method,
    births as numerator, case when populated then population end as denominator, cast(null as bigint) as other_cases,
    coalesce(why_null, case
        when population is null then {{ note_text('unknown_population') }}
        when population = 0 then {{ note_text('zero_population') }}
    end) as why_null,
    concat_ws('; ',
        case when carried then {{ note_text('carried_population') }} end,
        case when first_age > 0 or end_age < {{ open_age }}
            then {{ note_text('against_some_ages', ages=age_label('first_age', 'end_age')) }} end
    ) as remark
from (select 'Live births' as condition, * from intermediate.usable_births where {{ "sex = 'All'" if 'sex' in groups else 'true' }}) as all_births
cross join intermediate.age_range
