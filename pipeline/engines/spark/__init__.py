"""The same models on Spark. Nothing here imports pyspark until a session starts."""
