-- The records' labels that may not be published. The release has no row for them, but their cases stay in its totals.
select label_column, label_text, holders
from intermediate.label_counts
where {{ settings.release.threshold }} > 1 and not {{ is_public_label('label_text') }}
