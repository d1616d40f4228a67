# A note with {{ braces }}.
{% macro label(text) %}{type: MapToFields, name: Label, input: Read, config: {fields: {label: '"{{ text }}"'}}}{% endmacro %}
