"""Scenarios from anywhere within the declared bounds, read off the declarations."""

from hypothesis import reject
from hypothesis import strategies as st

from housedash import InputError
from housedash.core.fields import Choice, Number, Quarter, Switch
from housedash.models import MODELS
from housedash.runner.scenario import BASELINE, Scenario, key_of
from housedash.studies.comparison import COMPARISON

SUBJECTS = {**MODELS, COMPARISON.name: COMPARISON}


def values_of(field):
    """A number lies at a bound, on its slider, or anywhere that is allowed."""
    if isinstance(field, Number):
        if field.whole:
            return st.sampled_from(field.bounds) | st.integers(*field.bounds)
        within = st.floats(field.low, field.high) | st.floats(*field.bounds)
        return st.sampled_from(field.bounds) | within
    if isinstance(field, Choice):
        return st.sampled_from(list(field.options))
    if isinstance(field, Switch):
        return st.booleans()
    if isinstance(field, Quarter):
        return st.sampled_from(["", "1000Q1", "1995Q3", "2999Q4"])
    return st.text("aZ9 é中&=%+#?\"'<\\", min_size=1, max_size=20).filter(str.strip)


def fields_of(model, *groups):
    default = Scenario.of(model)
    return {
        key_of(group, name): field
        for group in groups
        for name, field in default.group(group).declared().items()
    }


def changes(model, *groups):
    fields = fields_of(model, *groups)
    return st.fixed_dictionaries({}, optional={k: values_of(f) for k, f in fields.items()})


def scenarios(model, *experiments, fixed=None):
    """With the parameters, perhaps a pinned baseline, and these experiments' settings moved.

    Settings that break a rule across fields are left out.
    """

    def build(preset, parameters, baseline, *settings):
        def scenario(values):
            return Scenario.of(model, preset, values | (fixed or {}), baseline is not None)

        try:
            found = scenario(kept := parameters | (baseline or {}))
        except InputError:
            reject()
        for each in settings:
            try:
                found = scenario(kept | each)
            except InputError:
                continue
            kept |= each
        return found

    return st.builds(
        build,
        st.sampled_from([None, *model.presets]),
        changes(model, ""),
        st.none() | changes(model, BASELINE),
        *(changes(model, name) for name in experiments),
    )
