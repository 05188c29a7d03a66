-- The settings that this warehouse was built with, defaults included.
-- [sources] and [engine] are left out, since they can hold identifiers and credentials.
select
    {{ literal(settings.model_dump_json(by_alias=true, exclude={'sources': true, 'engine': true})) }}
        as "json"   -- The settings, as JSON
