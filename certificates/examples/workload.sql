-- Two queries on a graph. The second has a cyclic block.
SELECT a.source FROM edge a JOIN edge b ON a.target = b.source;

WITH triangles AS (
    SELECT a.source, count(*) AS found
    FROM edge a JOIN edge b ON a.target = b.source JOIN edge c ON b.target = c.source
    WHERE c.target = a.source
    GROUP BY a.source
)
SELECT max(found) FROM triangles;
