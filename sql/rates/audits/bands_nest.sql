-- The data's age bands and the standard's nest.
-- guards: facts.weights
select message from intermediate.band_misfits
