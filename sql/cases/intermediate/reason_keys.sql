-- Every reason to set a row aside, as a narrow key, by which the records are counted much sooner than by text.
-- narrow: reason_key
select reason_key from meta.attrition_reasons union all select 'rejected'
