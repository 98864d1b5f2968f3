"""The parts of a model as a user types them. `checks.typed_model` puts them together."""
