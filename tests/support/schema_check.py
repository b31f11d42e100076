"""Usage: schema_check.py SCHEMA FILE... Exits with an error unless each YAML or JSON file fits the schema."""
import json
import sys

import jsonschema
import yaml

schema = json.load(open(sys.argv[1], encoding="utf-8"))
jsonschema.Draft202012Validator.check_schema(schema)
for name in sys.argv[2:]:
    for error in jsonschema.Draft202012Validator(schema).iter_errors(yaml.safe_load(open(name, encoding="utf-8"))):
        sys.exit(f"{name}: {error.json_path}: {error.message}")
