-- The comparator of each group and total, for SMRs and rate ratios.
-- grain: {{ by }}
select
    {{ by.of('groups') }},
    known.comparator_id,    -- As in facts.comparator_parts
    within_reference        -- Whether the group is part of its comparator
from intermediate.reference_groups as groups
join intermediate.known_groups as known on {{ is_reference('known', 'groups') }} and {{ same('known', 'groups', by.prefixed('must_know_')) }}
