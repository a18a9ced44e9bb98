#!/bin/sh
# Writes the folder made/ from the made-up files beside it, with ogr2ogr (GDAL
# 3.6), osmium (1.15) and Python. The result is committed, so tests need only Go.
set -eu
cd "$(dirname "$0")"
rm -rf made
mkdir made
cd made
export OGR_CURRENT_DATE=2000-01-01T00:00:00.000Z

shp() { ogr2ogr -lco DBF_DATE_LAST_UPDATE=2000-01-01 -lco RESIZE=YES "$@"; }
shp homes.shp ../homes.geojson -dim XYZM
shp roads.shp ../roads.geojson -dim XYM
shp tracts.shp ../tracts.geojson
shp mercator.shp ../homes.geojson -t_srs EPSG:3857 -lco ENCODING=CP850
shp utm.shp ../homes.geojson -t_srs EPSG:25832 -lco ENCODING=UTF-8
python3 -m zipfile -c shapes.zip homes.* roads.* tracts.*

# Small pages give even these tables inner pages and overflow.
gpkg() { ogr2ogr --config OGR_SQLITE_PRAGMA page_size=512 -lco SPATIAL_INDEX=NO "$@"; }
gpkg town.gpkg ../homes.geojson -dim XYZM
gpkg town.gpkg ../roads.geojson -update -nlt MULTICURVE -dim XYM
gpkg town.gpkg ../tracts.geojson -update
gpkg town.gpkg ../homes.geojson -update -nln utm -t_srs EPSG:25832
ogr2ogr -f LIBKML town.kmz town.gpkg homes tracts roads -nlt CONVERT_TO_LINEAR
python3 - <<'END'
import sqlite3
db = sqlite3.connect("town.gpkg")
db.executescript("""
    ALTER TABLE tracts ADD COLUMN "a ""late"", column" TEXT DEFAULT 'it''s old';
    ALTER TABLE tracts ADD COLUMN twice INTEGER AS (fid * 2);
    ALTER TABLE tracts ADD COLUMN remark TEXT;
    UPDATE tracts SET remark = printf('%.3000c', 'x') || 'y' WHERE name = 'Ring';
    VACUUM;""")
END
gpkg undeclared.gpkg ../homes.geojson -nlt GEOMETRY
gpkg undeclared.gpkg ../roads.geojson -nlt GEOMETRY -update

# Layers without a coordinate system, in a database whose texts are UTF-16.
odd() {
	name=$1 wkt=$2
	shift 2
	printf 'WKT,day,open\n"%s",2024-02-29,true\n' "$wkt" >row.csv
	ogr2ogr -oo AUTODETECT_TYPE=YES -oo KEEP_GEOM_COLUMNS=NO -nln "$name" "$@" row.csv
	rm row.csv
}
odd dated 'POINT (1 2)' dated.shp
odd degrees 'POINT (1 2)' -lco SPATIAL_INDEX=NO odd.gpkg
odd grid 'POINT (1000 2000)' -lco SPATIAL_INDEX=NO -update odd.gpkg
odd empty 'POINT EMPTY' -lco SPATIAL_INDEX=NO -update odd.gpkg
odd arc 'CIRCULARSTRING (0 0,1 0.001,2 0)' -lco SPATIAL_INDEX=NO -update odd.gpkg
python3 - <<'END'
import os, sqlite3
script = "\n".join(sqlite3.connect("odd.gpkg").iterdump())
os.remove("odd.gpkg")
sqlite3.connect("odd.gpkg").executescript("PRAGMA page_size=512; PRAGMA encoding='UTF-16be';" + script)
END

ogr2ogr -f KML homes.kml ../homes.geojson
ogr2ogr -f GPX homes.gpx ../homes.geojson -dsco GPX_USE_EXTENSIONS=YES
ogr2ogr -f GPX roads.gpx ../roads.geojson
ogr2ogr -f GeoJSONSeq homes.geojsons ../homes.geojson
ogr2ogr -f GeoJSON utm.geojson ../homes.geojson -t_srs EPSG:25832
ogr2ogr -f GeoJSON mercator.geojson ../homes.geojson -t_srs EPSG:3857

osmium cat ../town.osm -o unsorted.osm.pbf
osmium sort ../town.osm -o sorted.osm.pbf
osmium cat sorted.osm.pbf -o sorted.osm
osmium cat sorted.osm.pbf -o plain.osm.pbf -f pbf,pbf_dense_nodes=false,pbf_compression=none
osmium add-locations-to-ways sorted.osm.pbf -o located.osm.pbf --ignore-missing-nodes
osmium cat located.osm.pbf -o located.osm -f osm,locations_on_ways=true
osmium cat located.osm.pbf -o raw.osm.pbf -f pbf,locations_on_ways=true,pbf_compression=none
osmium cat sorted.osm.pbf -o history.osh.pbf
osmium cat sorted.osm.pbf -o lz4.osm.pbf -f pbf,pbf_compression=lz4
