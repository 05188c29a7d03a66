-- Where cases have several codes: each list of them that a case has, beside each code in it.
-- grain: codes, code
-- records: no
{{ skip_unless(several_codes, 'a case has one code') -}}
with lists as (
    select distinct condition as codes from landed.cases
    {% if has('intermediate.joined_codes') %}union select condition as codes from intermediate.joined_codes{% endif %}
)

select distinct lists.codes, listed.code from lists {{ each_code('lists.codes') }}
