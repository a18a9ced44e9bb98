"""Prints what PROJ knows of each EPSG system, as lines of JSON, for epsg_test.go."""

import ctypes
import ctypes.util
import json
import sqlite3

proj = ctypes.CDLL(ctypes.util.find_library("proj"))
proj.proj_create.restype = ctypes.c_void_p
proj.proj_as_wkt.restype = ctypes.c_char_p
proj.proj_context_get_database_path.restype = ctypes.c_char_p
proj.proj_log_level(None, 0)
db = sqlite3.connect(proj.proj_context_get_database_path(None).decode())
DIALECTS = {"WKT2": 2, "WKT1": 4, "ESRI": 5}

for alias, name in db.execute("""
        SELECT alt_name, name FROM alias_name JOIN geodetic_datum USING (auth_name, code)
        WHERE table_name = 'geodetic_datum' AND auth_name = 'EPSG' ORDER BY source DESC, deprecated"""):
    print(json.dumps({"Alias": alias, "Datum": name}))

for (code,) in db.execute("""
        SELECT CAST(code AS INTEGER) FROM crs_view WHERE auth_name = 'EPSG'
        AND type IN ('projected', 'geographic 2D', 'geographic 3D', 'compound') ORDER BY 1"""):
    system = ctypes.c_void_p(proj.proj_create(None, b"EPSG:%d" % code))
    texts = {name: proj.proj_as_wkt(None, system, n, None) or b"" for name, n in DIALECTS.items()}
    print(json.dumps({"Code": code} | {name: text.decode() for name, text in texts.items()}))
