-- The record of format-0003.sql, as Postgres holds it. Never change it.
CREATE TABLE public.acknowledgements (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    alarm_id bigint NOT NULL
);
CREATE TABLE public.alarms (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    lot_id bigint NOT NULL,
    since_lot_id bigint NOT NULL,
    characteristic text NOT NULL,
    kind text NOT NULL,
    subject text NOT NULL,
    message text NOT NULL,
    standing text
);
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.baselines (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    lot_id bigint NOT NULL,
    characteristic text NOT NULL
);
CREATE TABLE public.dispositions (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    lot_id bigint NOT NULL,
    kind text NOT NULL,
    verdict text NOT NULL
);
CREATE TABLE public.events (
    id bigint NOT NULL,
    at text NOT NULL,
    actor text NOT NULL,
    kind text NOT NULL,
    reason text,
    payload text NOT NULL,
    previous text NOT NULL,
    hash text NOT NULL
);
CREATE TABLE public.imports (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    source_id bigint NOT NULL,
    file_name text NOT NULL,
    fingerprint text NOT NULL
);
CREATE TABLE public.interventions (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    lot_id bigint NOT NULL,
    characteristic text NOT NULL,
    kind text NOT NULL
);
CREATE TABLE public.lot_states (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    lot_id bigint NOT NULL,
    verdict text NOT NULL,
    measured_at text,
    is_open boolean NOT NULL,
    lot_size bigint
);
CREATE TABLE public.lots (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    part text NOT NULL,
    supplier text NOT NULL,
    lot text NOT NULL,
    named_after_file boolean NOT NULL
);
CREATE TABLE public.mappings (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    name text NOT NULL,
    options text NOT NULL
);
CREATE TABLE public.readings (
    id bigint NOT NULL,
    sample_id bigint NOT NULL,
    value double precision NOT NULL,
    line integer,
    place bigint,
    measured_at text,
    serial text,
    subgroup text,
    operator text,
    gauge text,
    cavity text,
    amends bigint
);
CREATE TABLE public.samples (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    lot_id bigint NOT NULL,
    import_id bigint NOT NULL,
    characteristic text NOT NULL,
    unit text,
    resolution double precision
);
CREATE TABLE public.sources (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    sha256 text NOT NULL,
    size bigint NOT NULL,
    content bytea NOT NULL
);
CREATE TABLE public.specifications (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    part text NOT NULL,
    characteristic text NOT NULL,
    callout text NOT NULL,
    unit text,
    rule text NOT NULL,
    revision integer NOT NULL,
    sample_size integer,
    confidence double precision NOT NULL,
    resolution double precision
);
CREATE TABLE public.verdicts (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    lot_id bigint NOT NULL,
    specification_id bigint,
    characteristic text NOT NULL,
    verdict text NOT NULL,
    reason text NOT NULL,
    clauses text NOT NULL,
    flags text,
    unit text,
    within_estimator text,
    method_version integer NOT NULL,
    n integer NOT NULL,
    out_of_limits integer NOT NULL,
    looks integer NOT NULL,
    pieces_needed integer,
    whole boolean NOT NULL,
    waiting boolean NOT NULL,
    mean double precision,
    s double precision,
    minimum double precision,
    maximum double precision,
    sigma_within double precision,
    resolution double precision,
    offset_estimate double precision,
    offset_lower double precision,
    offset_upper double precision,
    sigma_estimate double precision,
    sigma_lower double precision,
    sigma_upper double precision,
    inertia_estimate double precision,
    inertia_lower double precision,
    inertia_upper double precision,
    weighted_inertia_estimate double precision,
    weighted_inertia_lower double precision,
    weighted_inertia_upper double precision,
    cpi_estimate double precision,
    cpi_lower double precision,
    cpi_upper double precision,
    pp_estimate double precision,
    pp_lower double precision,
    pp_upper double precision,
    ppk_estimate double precision,
    ppk_lower double precision,
    ppk_upper double precision,
    cp_estimate double precision,
    cp_lower double precision,
    cp_upper double precision,
    cpk_estimate double precision,
    cpk_lower double precision,
    cpk_upper double precision,
    cpm_estimate double precision,
    cpm_lower double precision,
    cpm_upper double precision
);
CREATE TABLE public.voids (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    sample_id bigint NOT NULL
);
CREATE TABLE public.withdrawals (
    id bigint NOT NULL,
    event_id bigint NOT NULL,
    reading_id bigint NOT NULL
);
INSERT INTO public.acknowledgements VALUES
	(1, 10, 1),
	(2, 10, 2);
INSERT INTO public.alarms VALUES
	(1, 9, 6, 4, 'bore', 'shift', 'edge', 'The mean moved up by 2.7 mm, to 9.9998 mm, at about lot L4 (2026-01-22). The callout does not tolerate it.', 'outside'),
	(2, 9, 28, 28, 'bore', 'shift', 'up', 'The mean moved up by 0.008 mm, to 10.0080 mm, at about lot L28 (2026-07-09). The callout does not tolerate it: lot L28 is rejected.', 'outside'),
	(3, 13, 28, 28, 'bore', 'shift', 'edge', 'The mean moved up by 0.008 mm, to 10.0080 mm, at about lot L28 (2026-07-09). The callout does not tolerate it: lot L28 is rejected.', 'outside');
INSERT INTO public.alembic_version VALUES
	('0003');
INSERT INTO public.baselines VALUES
	(1, 9, 2, 'bore'),
	(2, 9, 3, 'bore'),
	(3, 9, 4, 'bore'),
	(4, 9, 5, 'bore'),
	(5, 9, 6, 'bore'),
	(6, 9, 7, 'bore'),
	(7, 9, 8, 'bore'),
	(8, 9, 9, 'bore'),
	(9, 9, 10, 'bore'),
	(10, 9, 11, 'bore'),
	(11, 9, 12, 'bore'),
	(12, 9, 13, 'bore'),
	(13, 9, 14, 'bore'),
	(14, 9, 15, 'bore'),
	(15, 9, 16, 'bore'),
	(16, 9, 17, 'bore'),
	(17, 9, 18, 'bore'),
	(18, 9, 19, 'bore'),
	(19, 9, 20, 'bore'),
	(20, 9, 21, 'bore'),
	(21, 9, 22, 'bore'),
	(22, 9, 23, 'bore'),
	(23, 9, 24, 'bore'),
	(24, 9, 25, 'bore'),
	(25, 9, 26, 'bore'),
	(26, 12, 10, 'bore'),
	(27, 12, 11, 'bore'),
	(28, 12, 12, 'bore'),
	(29, 12, 13, 'bore'),
	(30, 12, 14, 'bore'),
	(31, 12, 15, 'bore'),
	(32, 12, 16, 'bore'),
	(33, 12, 17, 'bore'),
	(34, 12, 18, 'bore'),
	(35, 12, 19, 'bore'),
	(36, 12, 20, 'bore'),
	(37, 12, 21, 'bore'),
	(38, 12, 22, 'bore'),
	(39, 12, 23, 'bore'),
	(40, 12, 24, 'bore'),
	(41, 12, 25, 'bore'),
	(42, 12, 26, 'bore'),
	(43, 12, 27, 'bore'),
	(44, 12, 28, 'bore');
INSERT INTO public.dispositions VALUES
	(1, 14, 1, 'concession', 'undecided'),
	(2, 16, 3, 'void', 'undecided');
INSERT INTO public.events VALUES
	(1, '2026-12-20T06:11:34Z', 'Inspector', 'import', NULL, '{"files":[{"columns":{"characteristic":"characteristic","lot":"lot","measured_at":"measured_at","part":"part","serial":"serial","supplier":"supplier","value":"value"},"name":"data"}],"rows":{"imports":{"count":1,"digest":"ef42958c3d01f8ba95bf54597af11983c09a1da26715b2c65c888a061d0aaa3c","first":1},"lot_states":{"count":1,"digest":"2847553fadb615b4e6d5fa610232e9f099ced8ff6119793368ea84ad810af5a4","first":1},"lots":{"count":1,"digest":"0a8ad2f1e2e7b766345dd7bf3a6269a36a249a3b09f261fbed17874dc19b0f7f","first":1},"readings":{"count":30,"digest":"21dfe2b746019fc721f10e4775b74a30ea315e0aa818cedce342066eacc3c9b5","first":1},"samples":{"count":1,"digest":"8207addade020e1ad17e536933cbd56de13143e406f78102aa7dba7aa6ce7785","first":1},"sources":{"count":1,"digest":"11b642f1107ec95f1548b350520ce7bf91f50b4f499d56d03860332859f0f795","first":1},"verdicts":{"count":1,"digest":"e99c2989e6363d36a9eb007f697d9df8afc9d07a4c6422950464b3c07424c7ea","first":1}},"warnings":["no-spec"]}', '0000000000000000000000000000000000000000000000000000000000000000', '4fd2e7aed38c2debc5d0a85ef4e06b8222e03b66a346d9dc8e5a6e122160d4bf'),
	(2, '2026-12-20T06:11:34Z', 'Inspector', 'specify', 'drawing A', '{"rows":{"specifications":{"count":1,"digest":"7d28128866e7d81dc877f26c1ba504189f98211f4c417842fe6eb04ac18e0b11","first":1}}}', '4fd2e7aed38c2debc5d0a85ef4e06b8222e03b66a346d9dc8e5a6e122160d4bf', '6fc06d634b1c301141b5e36013738bf1171f7bb761b7f452936acef7c1332658'),
	(3, '2026-12-20T06:11:34Z', 'Inspector', 'judge', 'drawing A', '{"rejudge":false,"rows":{"lot_states":{"count":1,"digest":"f334256468e7e92334aecc716b55c19042e1b394ed1c5cec359c731dd5a89400","first":2},"verdicts":{"count":1,"digest":"5d82f4f927d99c676836d0b1b23b8c49b29344757e8d420560a2ccc50d41006a","first":2}}}', '6fc06d634b1c301141b5e36013738bf1171f7bb761b7f452936acef7c1332658', '912c121ccdd8e5d323ac372c8baa2900a4d7bec0a05d4e9fa10f131eae7a2157'),
	(4, '2026-12-20T06:11:34Z', 'Inspector', 'import', NULL, '{"files":[{"columns":{"characteristic":"characteristic","lot":"lot","lot_size":"lot_size","part":"part","value":"value"},"name":"data"}],"open":true,"rows":{"imports":{"count":1,"digest":"25889cebbf229be45c3721d0afcc7fc5f9de1238790a92b7fe52c485a52d9d8e","first":2},"lot_states":{"count":1,"digest":"385560aaab86dddb49e923d77522ebc4b1a4165ba4cabc645bb8f307c834c2ae","first":3},"lots":{"count":1,"digest":"9feeb14e0ba271c06e932d70fa1d8c7fa5c36b4b7f88d018924382a15feace71","first":2},"readings":{"count":3,"digest":"686783a42c42e23fabb934a34b5a87920bd025fe46b2e003ad689b084a24c1a9","first":31},"samples":{"count":1,"digest":"58565c7e675619ee3ce5453a481914e367075798494aca7c651ba67dc1d7359c","first":2},"sources":{"count":1,"digest":"39e4b5bbf17448e07b72318fefe2aa230205a36a6f980872e1ca954383073713","first":2},"verdicts":{"count":1,"digest":"66c079de892135544520a7710ca3ef0fdd10851f22d7121de9f2092b904d18ad","first":3}},"warnings":[]}', '912c121ccdd8e5d323ac372c8baa2900a4d7bec0a05d4e9fa10f131eae7a2157', '658eb2976a5f513e0d7d83b03a553d90ee39392564fe28ef916129cdd76dad28'),
	(5, '2026-12-20T06:11:34Z', 'Inspector', 'close', NULL, '{"rows":{"lot_states":{"count":1,"digest":"10ffc591c78186e2b0424925e1206282d0210cb4f82107e774e996147eb4d4fe","first":4},"verdicts":{"count":1,"digest":"a7109ea23633226f005ab59ffec71123d68654144afb880f97e1d86c44fe321b","first":4}},"whole_lot":false}', '658eb2976a5f513e0d7d83b03a553d90ee39392564fe28ef916129cdd76dad28', 'cd69375606f1451a2e92fb7258ef0be64db8b88d426f65ea2474049685d4535b'),
	(6, '2026-12-20T06:11:35Z', 'Inspector', 'specify', NULL, '{"rows":{"specifications":{"count":1,"digest":"738c2bb91b62b8433a53cb72b031da874f5239ae3fc2638281f8e244e880c253","first":2}}}', 'cd69375606f1451a2e92fb7258ef0be64db8b88d426f65ea2474049685d4535b', 'f006fc8d1eb7dcf168ade8712c09899c82c1737ae53c7d7a57f7e569e3a9fa91'),
	(7, '2026-12-20T06:11:35Z', 'Inspector', 'judge', NULL, '{"rejudge":true,"rows":{"lot_states":{"count":2,"digest":"e3b42a45d98800fc55cac19e18e6029181330e2013d76067013e171006cc58ec","first":5},"verdicts":{"count":2,"digest":"e99981ae47e1d1ae6559149957086f4f0a0499f6f210255a7d8d126e3f87e147","first":5}}}', 'f006fc8d1eb7dcf168ade8712c09899c82c1737ae53c7d7a57f7e569e3a9fa91', '100004499bcc7a0240512b402945eb8c3e36ca59489c9e8d36edea15a8379f94'),
	(8, '2026-12-20T06:11:35Z', 'Inspector', 'import', NULL, '{"files":[{"columns":{"characteristic":"characteristic","lot":"lot","measured_at":"measured_at","part":"part","value":"value"},"name":"data"}],"rows":{"imports":{"count":1,"digest":"cacc65dcc9743656752fe824474b6a59a872a4aae3bca48407fe5e22c5b34385","first":3},"lot_states":{"count":26,"digest":"49e0a9d125690ab976f8bc0c96244477904882408c1dad50dcf644c02bdec16d","first":7},"lots":{"count":26,"digest":"c01dc6c4f4c681852c2dab5f55d618ae412d2321d303141248bad842b5d9e1a5","first":3},"readings":{"count":208,"digest":"f5f3efabf98f95fa81b0668adec45dfd75d857af719eb9834b1247847315b654","first":34},"samples":{"count":26,"digest":"c7e98a5d6ba5fca2d87737450cce8cc65de338d7842e4e93e6faa0be9c3eb57a","first":3},"sources":{"count":1,"digest":"36a58c685d07115b71436adba00a502b2f55d4a0780d55e924d7ff091e9ece92","first":3},"verdicts":{"count":26,"digest":"9a8e8a1ed14775a1ee6ce0e9d413c4df21fad31478c0d805747b3e14b14b818f","first":7}},"warnings":[]}', '100004499bcc7a0240512b402945eb8c3e36ca59489c9e8d36edea15a8379f94', 'c6c6d187af80a32714ba0f7e55236fb86dd1a4af4bb2896e9a1de529971b95e5'),
	(9, '2026-12-20T06:11:35Z', 'Inspector', 'monitor', NULL, '{"rows":{"alarms":{"count":2,"digest":"1673b5c5db22c0906014d521369fef29b746b957d3b17d65253bac3637cb5fe6","first":1},"baselines":{"count":25,"digest":"2d04c8ce6558ee168d4f6f3f98380806da31ff37d211239983548b421e8b53c4","first":1}}}', 'c6c6d187af80a32714ba0f7e55236fb86dd1a4af4bb2896e9a1de529971b95e5', '6a6e8f58a9d9482fbbbdbaf29bb024528e6acdd8e7f82cdd5a80d60128451578'),
	(10, '2026-12-20T06:11:35Z', 'Inspector', 'acknowledge', 'seen', '{"rows":{"acknowledgements":{"count":2,"digest":"aa1506d3dd4b2f34b805013658ad3d301fb3143f30b2fa0e1f2510bda234c083","first":1}}}', '6a6e8f58a9d9482fbbbdbaf29bb024528e6acdd8e7f82cdd5a80d60128451578', '66dd8a93175e502c113e158427cf4d8410cd8a1a10dc7c09b461c691fa3e1e05'),
	(11, '2026-12-20T06:11:35Z', 'Inspector', 'tool-change', 'worn', '{"rows":{"interventions":{"count":1,"digest":"2f172ad444c31c85c47a606c0a25cb78f222e40d19060757b8b368cfc78fc9b3","first":1}}}', '66dd8a93175e502c113e158427cf4d8410cd8a1a10dc7c09b461c691fa3e1e05', '7c4fa26b55af6f52dce6d78f125e2ba8ff95e1e838ecb814ea0e50dcb93c1b1a'),
	(12, '2026-12-20T06:11:35Z', 'Inspector', 'baseline', 'new fixture', '{"rows":{"baselines":{"count":19,"digest":"ef85becd41b1881b0f598bfe3ef9be901377f9bdab04f496ce98620678f162c6","first":26}}}', '7c4fa26b55af6f52dce6d78f125e2ba8ff95e1e838ecb814ea0e50dcb93c1b1a', '5a05a28167902fffa776c68f14716251a52ae2a4d8248b4c780f52906f932022'),
	(13, '2026-12-20T06:11:35Z', 'Inspector', 'monitor', NULL, '{"rows":{"alarms":{"count":1,"digest":"8e8de1ca8e8148c3e8c1901f6489a822fd8cbd3dbf030c6881d56da95595e46b","first":3}}}', '5a05a28167902fffa776c68f14716251a52ae2a4d8248b4c780f52906f932022', '54a1b58fc974afa78acecec49419327a9db0e8f6d8b360768ad588697cca27de'),
	(14, '2026-12-20T06:11:35Z', 'Inspector', 'dispose', 'line down', '{"rows":{"dispositions":{"count":1,"digest":"29f154605aabc2d23c23153d2ecec70de17b3cf1162c22e293925f72b819580d","first":1}}}', '54a1b58fc974afa78acecec49419327a9db0e8f6d8b360768ad588697cca27de', '83397a6bbb5448c4bf2880ecaad82852a7192970b5eaa60e5597dbefb5af752f'),
	(15, '2026-12-20T06:11:36Z', 'Inspector', 'amend', 'slip', '{"change":"Amended bore 10.00055 to 10.001","rows":{"lot_states":{"count":1,"digest":"4df26bbd401f51e2040f6ad336f630606ca9da6b7f7e85478fd6b798f5cc2ad7","first":33},"readings":{"count":1,"digest":"711436718740e833aaae7138e53637db1f4f779cef8ae3bf796f918dd1878311","first":242},"verdicts":{"count":1,"digest":"0c24985642bb28ff317fac22c0f526a34a679eb85be370cc133d9377b4cb08ac","first":33},"withdrawals":{"count":1,"digest":"4004b8e0d5cefb9fb85a12fa9cd432172d3c618e8861537526819d94fb95f303","first":1}}}', '83397a6bbb5448c4bf2880ecaad82852a7192970b5eaa60e5597dbefb5af752f', '53467b859f68349c9cad9f10a275e500bbe58e993ec6b83713968d9391dbe456'),
	(16, '2026-12-20T06:11:36Z', 'Inspector', 'void', 'wrong part', '{"change":"Voided 8 readings from data","rows":{"dispositions":{"count":1,"digest":"987d9b21a645793f69c3c3a9cd70209685e82302065acb42fc6d30e8a122b0ce","first":2},"lot_states":{"count":1,"digest":"da120f1dae3e8ff3a1458ff5112861a2f95f86af33240448208e432826db6ff5","first":34},"verdicts":{"count":1,"digest":"fd174f0c3f79bab29698bccc41d37437f0d24787bc60334c5618a2048d39c139","first":34},"voids":{"count":1,"digest":"7030b91cd35e6917a356d26ca81c5115730c2f4faf5fe3e7cd3730758a6e1835","first":1}}}', '53467b859f68349c9cad9f10a275e500bbe58e993ec6b83713968d9391dbe456', '119de9359bbd9db902896c5af279876e26ca1bc3905d72b0244a68d9a7ddeb8b'),
	(17, '2026-12-20T06:11:36Z', 'Inspector', 'mapping', NULL, '{"rows":{"mappings":{"count":1,"digest":"10a7c0acd626c51bb5bafd02416c889360ea984c584b963f926630a6468931d7","first":1}}}', '119de9359bbd9db902896c5af279876e26ca1bc3905d72b0244a68d9a7ddeb8b', 'e23b205f1ccbc84202e2bf12247478568a471e8e5e39a2d97d2368bae2cfa62f');
INSERT INTO public.imports VALUES
	(1, 1, 1, 'data', '416de6d29099cbf748c576927ffe9b9d34e36df2a7bed05273baa7244de30162'),
	(2, 4, 2, 'data', '80966438963b0b3c39b578dd4191bb240acb4006944b3d0be584558bf772647a'),
	(3, 8, 3, 'data', '4f00dc25bbc9a45c92b70c1fcfb6338b340b2f9b8c25b161b064fa61e6cfbdbc');
INSERT INTO public.interventions VALUES
	(1, 11, 28, 'bore', 'tool-change');
INSERT INTO public.lot_states VALUES
	(1, 1, 1, 'no-spec', '2026-01-05T10:00:00', false, NULL),
	(2, 3, 1, 'accept', '2026-01-05T10:00:00', false, NULL),
	(3, 4, 2, 'reject', NULL, true, 50),
	(4, 5, 2, 'reject', NULL, false, 50),
	(5, 7, 1, 'undecided', '2026-01-05T10:00:00', false, NULL),
	(6, 7, 2, 'reject', NULL, false, 50),
	(7, 8, 3, 'undecided', '2026-01-15T00:00:00', false, NULL),
	(8, 8, 4, 'undecided', '2026-01-22T00:00:00', false, NULL),
	(9, 8, 5, 'undecided', '2026-01-29T00:00:00', false, NULL),
	(10, 8, 6, 'undecided', '2026-02-05T00:00:00', false, NULL),
	(11, 8, 7, 'undecided', '2026-02-12T00:00:00', false, NULL),
	(12, 8, 8, 'undecided', '2026-02-19T00:00:00', false, NULL),
	(13, 8, 9, 'undecided', '2026-02-26T00:00:00', false, NULL),
	(14, 8, 10, 'undecided', '2026-03-05T00:00:00', false, NULL),
	(15, 8, 11, 'undecided', '2026-03-12T00:00:00', false, NULL),
	(16, 8, 12, 'undecided', '2026-03-19T00:00:00', false, NULL),
	(17, 8, 13, 'undecided', '2026-03-26T00:00:00', false, NULL),
	(18, 8, 14, 'undecided', '2026-04-02T00:00:00', false, NULL),
	(19, 8, 15, 'undecided', '2026-04-09T00:00:00', false, NULL),
	(20, 8, 16, 'undecided', '2026-04-16T00:00:00', false, NULL),
	(21, 8, 17, 'undecided', '2026-04-23T00:00:00', false, NULL),
	(22, 8, 18, 'undecided', '2026-04-30T00:00:00', false, NULL),
	(23, 8, 19, 'undecided', '2026-05-07T00:00:00', false, NULL),
	(24, 8, 20, 'undecided', '2026-05-14T00:00:00', false, NULL),
	(25, 8, 21, 'undecided', '2026-05-21T00:00:00', false, NULL),
	(26, 8, 22, 'undecided', '2026-05-28T00:00:00', false, NULL),
	(27, 8, 23, 'undecided', '2026-06-04T00:00:00', false, NULL),
	(28, 8, 24, 'undecided', '2026-06-11T00:00:00', false, NULL),
	(29, 8, 25, 'undecided', '2026-06-18T00:00:00', false, NULL),
	(30, 8, 26, 'undecided', '2026-06-25T00:00:00', false, NULL),
	(31, 8, 27, 'undecided', '2026-07-02T00:00:00', false, NULL),
	(32, 8, 28, 'reject', '2026-07-09T00:00:00', false, NULL),
	(33, 15, 1, 'undecided', '2026-01-05T10:00:00', false, NULL),
	(34, 16, 3, 'undecided', NULL, false, NULL);
INSERT INTO public.lots VALUES
	(1, 1, 'P', 'Ünï', 'L1', false),
	(2, 4, 'P', '', 'L2', false),
	(3, 8, 'P', '', 'L3', false),
	(4, 8, 'P', '', 'L4', false),
	(5, 8, 'P', '', 'L5', false),
	(6, 8, 'P', '', 'L6', false),
	(7, 8, 'P', '', 'L7', false),
	(8, 8, 'P', '', 'L8', false),
	(9, 8, 'P', '', 'L9', false),
	(10, 8, 'P', '', 'L10', false),
	(11, 8, 'P', '', 'L11', false),
	(12, 8, 'P', '', 'L12', false),
	(13, 8, 'P', '', 'L13', false),
	(14, 8, 'P', '', 'L14', false),
	(15, 8, 'P', '', 'L15', false),
	(16, 8, 'P', '', 'L16', false),
	(17, 8, 'P', '', 'L17', false),
	(18, 8, 'P', '', 'L18', false),
	(19, 8, 'P', '', 'L19', false),
	(20, 8, 'P', '', 'L20', false),
	(21, 8, 'P', '', 'L21', false),
	(22, 8, 'P', '', 'L22', false),
	(23, 8, 'P', '', 'L23', false),
	(24, 8, 'P', '', 'L24', false),
	(25, 8, 'P', '', 'L25', false),
	(26, 8, 'P', '', 'L26', false),
	(27, 8, 'P', '', 'L27', false),
	(28, 8, 'P', '', 'L28', false);
INSERT INTO public.mappings VALUES
	(1, 17, 'gauge', '{"part": "P"}');
INSERT INTO public.readings VALUES
	(1, 1, 10.0006, 1, NULL, '2026-01-05T10:00:00', '0', NULL, NULL, NULL, NULL, NULL),
	(2, 1, 9.99997, 2, NULL, '2026-01-05T10:00:00', '1', NULL, NULL, NULL, NULL, NULL),
	(3, 1, 10.00185, 3, NULL, '2026-01-05T10:00:00', '2', NULL, NULL, NULL, NULL, NULL),
	(4, 1, 10.00055, 4, NULL, '2026-01-05T10:00:00', '3', NULL, NULL, NULL, NULL, NULL),
	(5, 1, 9.99899, 5, NULL, '2026-01-05T10:00:00', '4', NULL, NULL, NULL, NULL, NULL),
	(6, 1, 10.00117, 6, NULL, '2026-01-05T10:00:00', '5', NULL, NULL, NULL, NULL, NULL),
	(7, 1, 10.00346, 7, NULL, '2026-01-05T10:00:00', '6', NULL, NULL, NULL, NULL, NULL),
	(8, 1, 10.0026, 8, NULL, '2026-01-05T10:00:00', '7', NULL, NULL, NULL, NULL, NULL),
	(9, 1, 9.99859, 9, NULL, '2026-01-05T10:00:00', '8', NULL, NULL, NULL, NULL, NULL),
	(10, 1, 9.99722, 10, NULL, '2026-01-05T10:00:00', '9', NULL, NULL, NULL, NULL, NULL),
	(11, 1, 9.99878, 11, NULL, '2026-01-05T10:00:00', '10', NULL, NULL, NULL, NULL, NULL),
	(12, 1, 10.0004, 12, NULL, '2026-01-05T10:00:00', '11', NULL, NULL, NULL, NULL, NULL),
	(13, 1, 9.99465, 13, NULL, '2026-01-05T10:00:00', '12', NULL, NULL, NULL, NULL, NULL),
	(14, 1, 9.99976, 14, NULL, '2026-01-05T10:00:00', '13', NULL, NULL, NULL, NULL, NULL),
	(15, 1, 9.99727, 15, NULL, '2026-01-05T10:00:00', '14', NULL, NULL, NULL, NULL, NULL),
	(16, 1, 9.99852, 16, NULL, '2026-01-05T10:00:00', '15', NULL, NULL, NULL, NULL, NULL),
	(17, 1, 9.99897, 17, NULL, '2026-01-05T10:00:00', '16', NULL, NULL, NULL, NULL, NULL),
	(18, 1, 9.99953, 18, NULL, '2026-01-05T10:00:00', '17', NULL, NULL, NULL, NULL, NULL),
	(19, 1, 10.0013, 19, NULL, '2026-01-05T10:00:00', '18', NULL, NULL, NULL, NULL, NULL),
	(20, 1, 10.00283, 20, NULL, '2026-01-05T10:00:00', '19', NULL, NULL, NULL, NULL, NULL),
	(21, 1, 9.99998, 21, NULL, '2026-01-05T10:00:00', '20', NULL, NULL, NULL, NULL, NULL),
	(22, 1, 10.00362, 22, NULL, '2026-01-05T10:00:00', '21', NULL, NULL, NULL, NULL, NULL),
	(23, 1, 9.99868, 23, NULL, '2026-01-05T10:00:00', '22', NULL, NULL, NULL, NULL, NULL),
	(24, 1, 10.00115, 24, NULL, '2026-01-05T10:00:00', '23', NULL, NULL, NULL, NULL, NULL),
	(25, 1, 10.00249, 25, NULL, '2026-01-05T10:00:00', '24', NULL, NULL, NULL, NULL, NULL),
	(26, 1, 10.00052, 26, NULL, '2026-01-05T10:00:00', '25', NULL, NULL, NULL, NULL, NULL),
	(27, 1, 9.99849, 27, NULL, '2026-01-05T10:00:00', '26', NULL, NULL, NULL, NULL, NULL),
	(28, 1, 9.99806, 28, NULL, '2026-01-05T10:00:00', '27', NULL, NULL, NULL, NULL, NULL),
	(29, 1, 9.99918, 29, NULL, '2026-01-05T10:00:00', '28', NULL, NULL, NULL, NULL, NULL),
	(30, 1, 10.00083, 30, NULL, '2026-01-05T10:00:00', '29', NULL, NULL, NULL, NULL, NULL),
	(31, 2, 0, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(32, 2, 0, 2, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(33, 2, 0, 3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(34, 3, 10.004423, 1, NULL, '2026-01-15T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(35, 3, 9.997917, 2, NULL, '2026-01-15T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(36, 3, 10.002126, 3, NULL, '2026-01-15T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(37, 3, 10.000731, 4, NULL, '2026-01-15T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(38, 3, 10.000894, 5, NULL, '2026-01-15T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(39, 3, 10.001229, 6, NULL, '2026-01-15T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(40, 3, 9.998675, 7, NULL, '2026-01-15T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(41, 3, 10.001206, 8, NULL, '2026-01-15T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(42, 4, 9.998429, 9, NULL, '2026-01-22T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(43, 4, 9.999403, 10, NULL, '2026-01-22T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(44, 4, 10.003157, 11, NULL, '2026-01-22T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(45, 4, 10.001106, 12, NULL, '2026-01-22T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(46, 4, 9.996408, 13, NULL, '2026-01-22T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(47, 4, 9.999749, 14, NULL, '2026-01-22T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(48, 4, 9.998486, 15, NULL, '2026-01-22T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(49, 4, 10.000063, 16, NULL, '2026-01-22T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(50, 5, 9.997412, 17, NULL, '2026-01-29T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(51, 5, 9.996085, 18, NULL, '2026-01-29T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(52, 5, 9.998819, 19, NULL, '2026-01-29T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(53, 5, 10.000518, 20, NULL, '2026-01-29T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(54, 5, 10.002337, 21, NULL, '2026-01-29T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(55, 5, 9.999729, 22, NULL, '2026-01-29T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(56, 5, 9.998046, 23, NULL, '2026-01-29T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(57, 5, 9.997456, 24, NULL, '2026-01-29T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(58, 6, 10.001276, 25, NULL, '2026-02-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(59, 6, 10.002313, 26, NULL, '2026-02-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(60, 6, 9.996105, 27, NULL, '2026-02-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(61, 6, 9.999568, 28, NULL, '2026-02-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(62, 6, 10.001219, 29, NULL, '2026-02-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(63, 6, 10.001704, 30, NULL, '2026-02-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(64, 6, 10.000703, 31, NULL, '2026-02-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(65, 6, 10.001912, 32, NULL, '2026-02-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(66, 7, 10.001611, 33, NULL, '2026-02-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(67, 7, 10.002414, 34, NULL, '2026-02-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(68, 7, 10.000867, 35, NULL, '2026-02-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(69, 7, 9.999204, 36, NULL, '2026-02-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(70, 7, 10.00038, 37, NULL, '2026-02-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(71, 7, 9.998931, 38, NULL, '2026-02-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(72, 7, 10.00177, 39, NULL, '2026-02-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(73, 7, 10.005224, 40, NULL, '2026-02-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(74, 8, 9.997576, 41, NULL, '2026-02-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(75, 8, 9.998372, 42, NULL, '2026-02-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(76, 8, 9.998324, 43, NULL, '2026-02-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(77, 8, 10.000325, 44, NULL, '2026-02-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(78, 8, 9.996438, 45, NULL, '2026-02-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(79, 8, 10.000648, 46, NULL, '2026-02-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(80, 8, 9.999124, 47, NULL, '2026-02-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(81, 8, 10.002793, 48, NULL, '2026-02-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(82, 9, 9.998363, 49, NULL, '2026-02-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(83, 9, 10.000694, 50, NULL, '2026-02-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(84, 9, 9.99646, 51, NULL, '2026-02-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(85, 9, 10.001615, 52, NULL, '2026-02-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(86, 9, 10.002702, 53, NULL, '2026-02-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(87, 9, 9.999143, 54, NULL, '2026-02-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(88, 9, 10.001112, 55, NULL, '2026-02-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(89, 9, 10.000712, 56, NULL, '2026-02-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(90, 10, 9.996292, 57, NULL, '2026-03-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(91, 10, 9.997308, 58, NULL, '2026-03-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(92, 10, 9.997156, 59, NULL, '2026-03-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(93, 10, 9.999974, 60, NULL, '2026-03-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(94, 10, 9.998589, 61, NULL, '2026-03-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(95, 10, 9.999597, 62, NULL, '2026-03-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(96, 10, 10.001522, 63, NULL, '2026-03-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(97, 10, 10.001562, 64, NULL, '2026-03-05T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(98, 11, 10.00059, 65, NULL, '2026-03-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(99, 11, 10.004141, 66, NULL, '2026-03-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(100, 11, 10.003779, 67, NULL, '2026-03-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(101, 11, 9.999131, 68, NULL, '2026-03-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(102, 11, 9.9997, 69, NULL, '2026-03-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(103, 11, 9.999086, 70, NULL, '2026-03-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(104, 11, 10.002025, 71, NULL, '2026-03-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(105, 11, 10.000348, 72, NULL, '2026-03-12T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(106, 12, 9.999164, 73, NULL, '2026-03-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(107, 12, 10.001103, 74, NULL, '2026-03-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(108, 12, 10.000542, 75, NULL, '2026-03-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(109, 12, 10.000509, 76, NULL, '2026-03-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(110, 12, 10.002157, 77, NULL, '2026-03-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(111, 12, 9.996957, 78, NULL, '2026-03-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(112, 12, 9.998022, 79, NULL, '2026-03-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(113, 12, 9.996745, 80, NULL, '2026-03-19T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(114, 13, 10.002679, 81, NULL, '2026-03-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(115, 13, 9.996487, 82, NULL, '2026-03-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(116, 13, 10.001583, 83, NULL, '2026-03-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(117, 13, 10.000461, 84, NULL, '2026-03-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(118, 13, 10.002037, 85, NULL, '2026-03-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(119, 13, 10.00086, 86, NULL, '2026-03-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(120, 13, 10.00268, 87, NULL, '2026-03-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(121, 13, 10.000413, 88, NULL, '2026-03-26T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(122, 14, 10.001233, 89, NULL, '2026-04-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(123, 14, 9.998777, 90, NULL, '2026-04-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(124, 14, 9.997905, 91, NULL, '2026-04-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(125, 14, 9.995924, 92, NULL, '2026-04-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(126, 14, 9.999695, 93, NULL, '2026-04-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(127, 14, 10.002042, 94, NULL, '2026-04-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(128, 14, 10.000261, 95, NULL, '2026-04-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(129, 14, 10.000963, 96, NULL, '2026-04-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(130, 15, 9.996351, 97, NULL, '2026-04-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(131, 15, 9.997333, 98, NULL, '2026-04-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(132, 15, 9.999979, 99, NULL, '2026-04-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(133, 15, 9.998153, 100, NULL, '2026-04-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(134, 15, 10.00024, 101, NULL, '2026-04-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(135, 15, 10.0008, 102, NULL, '2026-04-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(136, 15, 9.996326, 103, NULL, '2026-04-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(137, 15, 10.001217, 104, NULL, '2026-04-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(138, 16, 9.998106, 105, NULL, '2026-04-16T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(139, 16, 10.000991, 106, NULL, '2026-04-16T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(140, 16, 10.001953, 107, NULL, '2026-04-16T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(141, 16, 10.001933, 108, NULL, '2026-04-16T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(142, 16, 10.003786, 109, NULL, '2026-04-16T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(143, 16, 9.998599, 110, NULL, '2026-04-16T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(144, 16, 10.000787, 111, NULL, '2026-04-16T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(145, 16, 9.998644, 112, NULL, '2026-04-16T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(146, 17, 10.004656, 113, NULL, '2026-04-23T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(147, 17, 10.003047, 114, NULL, '2026-04-23T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(148, 17, 10.001194, 115, NULL, '2026-04-23T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(149, 17, 9.999675, 116, NULL, '2026-04-23T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(150, 17, 9.998337, 117, NULL, '2026-04-23T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(151, 17, 10.002373, 118, NULL, '2026-04-23T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(152, 17, 10.000624, 119, NULL, '2026-04-23T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(153, 17, 10.000494, 120, NULL, '2026-04-23T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(154, 18, 9.998144, 121, NULL, '2026-04-30T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(155, 18, 9.996866, 122, NULL, '2026-04-30T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(156, 18, 10.00017, 123, NULL, '2026-04-30T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(157, 18, 9.996907, 124, NULL, '2026-04-30T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(158, 18, 10.002625, 125, NULL, '2026-04-30T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(159, 18, 10.000629, 126, NULL, '2026-04-30T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(160, 18, 9.998278, 127, NULL, '2026-04-30T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(161, 18, 9.999981, 128, NULL, '2026-04-30T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(162, 19, 9.999312, 129, NULL, '2026-05-07T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(163, 19, 10.002576, 130, NULL, '2026-05-07T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(164, 19, 10.001192, 131, NULL, '2026-05-07T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(165, 19, 9.998718, 132, NULL, '2026-05-07T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(166, 19, 10.001806, 133, NULL, '2026-05-07T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(167, 19, 9.996727, 134, NULL, '2026-05-07T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(168, 19, 10.001617, 135, NULL, '2026-05-07T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(169, 19, 9.998853, 136, NULL, '2026-05-07T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(170, 20, 9.998012, 137, NULL, '2026-05-14T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(171, 20, 10.001498, 138, NULL, '2026-05-14T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(172, 20, 10.001928, 139, NULL, '2026-05-14T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(173, 20, 9.999521, 140, NULL, '2026-05-14T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(174, 20, 9.999737, 141, NULL, '2026-05-14T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(175, 20, 9.997722, 142, NULL, '2026-05-14T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(176, 20, 9.996775, 143, NULL, '2026-05-14T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(177, 20, 9.996806, 144, NULL, '2026-05-14T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(178, 21, 10.001872, 145, NULL, '2026-05-21T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(179, 21, 10.003728, 146, NULL, '2026-05-21T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(180, 21, 9.998416, 147, NULL, '2026-05-21T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(181, 21, 10.004011, 148, NULL, '2026-05-21T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(182, 21, 10.001218, 149, NULL, '2026-05-21T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(183, 21, 10.000005, 150, NULL, '2026-05-21T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(184, 21, 10, 151, NULL, '2026-05-21T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(185, 21, 9.99955, 152, NULL, '2026-05-21T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(186, 22, 9.997728, 153, NULL, '2026-05-28T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(187, 22, 9.998026, 154, NULL, '2026-05-28T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(188, 22, 9.997875, 155, NULL, '2026-05-28T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(189, 22, 9.998919, 156, NULL, '2026-05-28T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(190, 22, 10.002098, 157, NULL, '2026-05-28T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(191, 22, 9.997415, 158, NULL, '2026-05-28T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(192, 22, 10.001325, 159, NULL, '2026-05-28T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(193, 22, 10.001814, 160, NULL, '2026-05-28T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(194, 23, 10.002125, 161, NULL, '2026-06-04T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(195, 23, 10.001596, 162, NULL, '2026-06-04T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(196, 23, 10.001161, 163, NULL, '2026-06-04T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(197, 23, 9.997592, 164, NULL, '2026-06-04T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(198, 23, 10.001933, 165, NULL, '2026-06-04T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(199, 23, 9.997896, 166, NULL, '2026-06-04T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(200, 23, 10.002688, 167, NULL, '2026-06-04T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(201, 23, 10.002209, 168, NULL, '2026-06-04T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(202, 24, 10.002938, 169, NULL, '2026-06-11T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(203, 24, 10.00064, 170, NULL, '2026-06-11T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(204, 24, 9.997207, 171, NULL, '2026-06-11T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(205, 24, 9.999432, 172, NULL, '2026-06-11T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(206, 24, 9.999084, 173, NULL, '2026-06-11T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(207, 24, 9.999339, 174, NULL, '2026-06-11T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(208, 24, 10.001219, 175, NULL, '2026-06-11T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(209, 24, 9.996942, 176, NULL, '2026-06-11T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(210, 25, 9.999715, 177, NULL, '2026-06-18T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(211, 25, 9.99903, 178, NULL, '2026-06-18T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(212, 25, 9.998026, 179, NULL, '2026-06-18T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(213, 25, 9.994699, 180, NULL, '2026-06-18T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(214, 25, 9.999075, 181, NULL, '2026-06-18T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(215, 25, 10.000808, 182, NULL, '2026-06-18T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(216, 25, 10.001029, 183, NULL, '2026-06-18T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(217, 25, 9.998017, 184, NULL, '2026-06-18T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(218, 26, 9.998479, 185, NULL, '2026-06-25T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(219, 26, 9.997125, 186, NULL, '2026-06-25T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(220, 26, 10.00229, 187, NULL, '2026-06-25T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(221, 26, 10.002796, 188, NULL, '2026-06-25T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(222, 26, 10.002507, 189, NULL, '2026-06-25T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(223, 26, 10.00033, 190, NULL, '2026-06-25T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(224, 26, 10.000771, 191, NULL, '2026-06-25T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(225, 26, 10.000501, 192, NULL, '2026-06-25T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(226, 27, 10.003264, 193, NULL, '2026-07-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(227, 27, 10.002108, 194, NULL, '2026-07-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(228, 27, 10.002563, 195, NULL, '2026-07-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(229, 27, 9.997609, 196, NULL, '2026-07-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(230, 27, 10.002326, 197, NULL, '2026-07-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(231, 27, 9.999821, 198, NULL, '2026-07-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(232, 27, 9.999769, 199, NULL, '2026-07-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(233, 27, 10.00294, 200, NULL, '2026-07-02T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(234, 28, 10.005313, 201, NULL, '2026-07-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(235, 28, 10.008976, 202, NULL, '2026-07-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(236, 28, 10.007984, 203, NULL, '2026-07-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(237, 28, 10.007182, 204, NULL, '2026-07-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(238, 28, 10.009414, 205, NULL, '2026-07-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(239, 28, 10.011158, 206, NULL, '2026-07-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(240, 28, 10.008587, 207, NULL, '2026-07-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(241, 28, 10.005385, 208, NULL, '2026-07-09T00:00:00', NULL, NULL, NULL, NULL, NULL, NULL),
	(242, 1, 10.001, NULL, 4, '2026-01-05T10:00:00', '3', NULL, NULL, NULL, NULL, 4);
INSERT INTO public.samples VALUES
	(1, 1, 1, 1, 'bore', NULL, 1e-05),
	(2, 4, 2, 2, 'bore', NULL, 0.1),
	(3, 8, 3, 3, 'bore', NULL, 1e-06),
	(4, 8, 4, 3, 'bore', NULL, 1e-06),
	(5, 8, 5, 3, 'bore', NULL, 1e-06),
	(6, 8, 6, 3, 'bore', NULL, 1e-06),
	(7, 8, 7, 3, 'bore', NULL, 1e-06),
	(8, 8, 8, 3, 'bore', NULL, 1e-06),
	(9, 8, 9, 3, 'bore', NULL, 1e-06),
	(10, 8, 10, 3, 'bore', NULL, 1e-06),
	(11, 8, 11, 3, 'bore', NULL, 1e-06),
	(12, 8, 12, 3, 'bore', NULL, 1e-06),
	(13, 8, 13, 3, 'bore', NULL, 1e-06),
	(14, 8, 14, 3, 'bore', NULL, 1e-06),
	(15, 8, 15, 3, 'bore', NULL, 1e-06),
	(16, 8, 16, 3, 'bore', NULL, 1e-06),
	(17, 8, 17, 3, 'bore', NULL, 1e-06),
	(18, 8, 18, 3, 'bore', NULL, 1e-06),
	(19, 8, 19, 3, 'bore', NULL, 1e-06),
	(20, 8, 20, 3, 'bore', NULL, 1e-06),
	(21, 8, 21, 3, 'bore', NULL, 1e-06),
	(22, 8, 22, 3, 'bore', NULL, 1e-06),
	(23, 8, 23, 3, 'bore', NULL, 1e-06),
	(24, 8, 24, 3, 'bore', NULL, 1e-06),
	(25, 8, 25, 3, 'bore', NULL, 1e-06),
	(26, 8, 26, 3, 'bore', NULL, 1e-06),
	(27, 8, 27, 3, 'bore', NULL, 1e-06),
	(28, 8, 28, 3, 'bore', NULL, 1e-06);
INSERT INTO public.sources VALUES
	(1, 1, '103f77aa6c256bf54dbf5ef15090d0f1396a45bf1b6d3f04d09a5555400cc5be', 1378, '\x785e8594cd4dc3401085ef544101936866ecfd716ae0400768312b61c990686d530d3d50441ac3d9b0d2eee5e1ab3f8d9edf37e34b482b8def2185718d695ad669a4f9bcd2470ccb96e2db4b5869d95f849996ed7299a798e82bcc5b7c78a6d7738af424a4acf6c07260f3287c6226a6ebf7e7f587848fcc6c112a7fe8701cf6c72154eba9e20d62bb2681816c5f45f0c380c69a2682c0b8b666bb1eb6e06a5621eaebb406a61d2ad4a9420d45d9cd83771eb2c5d95d6f0fd922ed36b7b7d083146979171c5e9b5a9a5328428ab5fc6d06f750ac6516efa3146b39afe9600f455bee4c305bbc65563d84b516b7478607d488eb2c6c426b73dee2c1cdb98940cd5ad4dd3faf872baccdc53196a78dbc7f06d7f23cfe47697d7383e02a1a79bccbfb05495772de'),
	(2, 4, 'cbe8e99306908f4a9db335cfc5af0a56dcc91dd38239ae95e993ea3f06592654', 92, '\x785e2b482c2ad149ce482c4a4c2e492dca2c2ec94cd6c9c92f01e1f8e2ccaa549db2c49cd254ae009da4fca2541d1f231d53031d5d033d034222202500bdfa1bd3'),
	(3, 8, '419741ede6d50e4f5e829aa4706dd150f26778f3ec0bd83a3808a2930c76a97f', 6526, '\x785e7d985bae1b370c86dfbb164f2052f73df4a13b28dc53030d9022857392f5979666cc5f2067de0c7cf887179114e5ffeecfcfdbc73ff7e7fde3f3f1fcfae3f3ebc7eddbf7cfdbbf8ffb8f9fcfc7df7fde3f6fbfeedf7e3e7efbe3f6d7f7e7e3f67bbc71e0b205da28df287c0921258e3eee5f7aaf9dea859889cb050e35d2156e3d5d6062eee79eb552f3a538a867e91d35f3ed15564bf069437b0a9a92858e8c45ca9a138b89ae2c9714dadb6d6bb9260dd9f1ba9dc434fc0aa1a8db5943ee23e49a88df860d2da169360d6d8dd4ad854ec39934268b3946cd97f976af7014d672481ab21353565af688790b7b6913d72bcc91345f8bfa95af4241336268cf4543f62c43c21c5c8316bec5a142fd39ea0e2759df5113cf86a642da74167322b56d7190be7a97c9825f49e90c8e3be2a84931dad66118386ed713bb23a8ccac5e378d79afed0c076d688b552bdfa1675f9eb51d59cbc0884b8288173ac52569428c588ef124a621e6dab53cfb3b642e73824568f685ee9661b41a7181a6b25a29200dd962ae41d3693edd299d783d8b93a0761db72b600a7bd0f1d5d1a327b9ab698b6b84d9ea60826961f16b44be2bdfe2969bce40479dbbd6ef8a67e052c1275fdf79014eefc88fae0e19ac5b2c4dad4d4f96c75acff4a3af097a73950f0ca12ddf1e50468646664dcbc2a1e5e4b816223489843b1794b8d1eced4e058e65c17b45c1b05ce5fbe59420b1561f7280cc58ce78db5bf74a8765c0e216f0d84d70a526c8cdb19cc54d9a7cce8082c7b6f0d10fa9c1c95839e5a6cd4896cbe50a55e3980f70737b7a3c79cf7b9d7eae75b87fe9d876d2168e8b4c16072dac858f0958e1c658e5737385fbdbe2dc61f85adce55c4f6ccf83095855d6773939c8acc33b8c6f59c567d14becb3e84bcc2037b846cc8cc1afe0d579831b65c8eb8267c760661c0c87ea380e0f8235aed9ad0cef093a769bb4c9cf71a6b83baf78ba26e340235be4f3f31d43f33826cef258b1a2ad7bb94362ad3c54ec472b2f0946d9b102a58de3fe142b7841591e438276b79c082e7d5af898a4f862b2b8e19abee259f2b142d958eba160dd383ca177c73694b618f6a3c7e4185c5a815b66c1b332b0aeacba07c89c5573c13bcaf9ba6c1e5a77d677aed01406bfea5ad5c7d693b750e70d1771e959f04c3c6eb7722bce5931e4fb0d885b91f97cabf03af3e40ddeab2b1fa3a832a4ceb15e30f3d67a838ee463a3cb9b8cdcd1f03211dea959f18c2d75cdacc73b9ff191dacc9a796bbd57b8df2cae152e6f8b4b857f201c8c79e5632fca9bfc9ca1357896385c5e2d10daa29f7f61903684234fb26b6b661df30c65e1e85fcffa0bfd099a4907e1b1f248dc6dfe0fb18465b02c4c10965537ccb955777877cb7f3d47ab88edfddac672b25f4ff0f271e4848f418f37785bcb549fe65f17fb6e9e60cc389c7287e0ad9ee469a6895ff848ad2c352778bf1de1f65bcd0f79bbb6cea541413ad1316cd27cec3c65939d7f26bfc363d9e1f25a56ef17f9f08e6184afea51742942ec462d8f94ab8ff71875be3baec9da72c6c78cecb00df2b11449e4b3e47bc5b2b2181e3056bc368411a7022b89633a60bf2cea796d367832aff25932726a7a28c6ba8c6fbd1ce4d17214bc7c69ce2858442d96c73e4c8a453d0b066d3bb862bd3a3c63c5581eb01b1c5c2b349bc373007eec3bf5fd7c898cf56c3913a6dee1199e08bcf0d10f05bbcd918b7d3d3923ef0d6f468b6b817377be0ebb9c0cd779ee127b9fad9ef1af558737715f9db3fa2aa573c9a941b75b7dc73f39ad7df9172ac328b37af9b307eada8b4ffe2eff1f0c84b873');
INSERT INTO public.specifications VALUES
	(1, 2, 'P', 'bore', '10 ±0.021 <ST> I<=0.0071', 'mm', 'guarded', 1, NULL, 0.95, NULL),
	(2, 6, 'P', 'bore', '10 ±0.01 <ST> Ppk>=1.33', 'mm', 'guarded', 2, 5, 0.95, NULL);
INSERT INTO public.verdicts VALUES
	(1, 1, 1, NULL, 'bore', 'no-spec', 'There are no limits or clauses to judge it against.', '[]', NULL, NULL, 'moving-range', 2, 30, 0, 0, NULL, false, false, 10.000000333333334, 0.0019993162336905436, 9.99465, 10.00362, 0.0018522142741961864, 1e-05, NULL, NULL, NULL, 0.0019993162336905436, 0.0016504225652820292, 0.0025585343042849483, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(2, 3, 1, 1, 'bore', 'accept', 'Inertia is at most 0.00256 (95% confidence); the limit is 0.0071.', '[{"clause": "I<=0.0071", "limit": 0.0071, "estimate": 0.001965711915142459, "lower": 0.0015922693092960303, "upper": 0.002558733137088879, "verdict": "accept"}]', NULL, 'mm', 'moving-range', 2, 30, 0, 1, NULL, false, false, 10.000000333333334, 0.0019993162336905436, 9.99465, 10.00362, 0.0018522142741961864, 1e-05, 3.333333342681044e-07, -0.0006198880179141187, 0.0006205546845826549, 0.0019993162336905436, 0.0016504225652820292, 0.0025585343042849483, 0.001965711915142459, 0.0015922693092960303, 0.002558733137088879, NULL, NULL, NULL, 3.611922960483988, 2.774810665905476, 4.459044684557183, 3.501197000275912, 2.735941428761341, 4.241338035028674, 3.501141425720196, 2.7289662452777352, 4.403609516572085, 3.7792603682627846, 2.9532285703407046, 4.578183045091792, 3.7792003800028025, 2.946755475774626, 4.752207623334344, 3.5610508061111092, 2.735728825540714, 4.39624123829598),
	(3, 4, 2, 1, 'bore', 'reject', '3 of 3 readings are outside the limits: 0 is under the lower limit of 9.979.', '[{"clause": "I<=0.0071", "limit": 0.0071, "estimate": 10.0, "lower": 9.878289121170841, "upper": 10.0994512296378, "verdict": "undecided"}]', 'no-spread coarse-gauge', 'mm', 'moving-range', 2, 3, 3, 0, NULL, false, true, 0, 0, 0, 0, 0, 0.1, -10, -10.098666426339229, -9.901333573660771, 0, 0, 0.12746151623863988, 10, 9.878289121170841, 10.0994512296378, NULL, NULL, NULL, 0.00071, 0.0007030084940817749, 0.0007187479443969201, NULL, 0.05491853703430385, NULL, NULL, NULL, -18.241686417112454, NULL, 0.05491853703430385, NULL, NULL, NULL, -18.241686417112454, 0.0007000000000000266, 0.0006931069659961424, 0.0007086247339124832),
	(4, 5, 2, 1, 'bore', 'reject', '3 of 3 readings are outside the limits: 0 is under the lower limit of 9.979.', '[{"clause": "I<=0.0071", "limit": 0.0071, "estimate": 10.0, "lower": 9.878289121170841, "upper": 10.0994512296378, "verdict": "reject"}]', 'no-spread coarse-gauge', 'mm', 'moving-range', 2, 3, 3, 1, NULL, false, false, 0, 0, 0, 0, 0, 0.1, -10, -10.098666426339229, -9.901333573660771, 0, 0, 0.12746151623863988, 10, 9.878289121170841, 10.0994512296378, NULL, NULL, NULL, 0.00071, 0.0007030084940817749, 0.0007187479443969201, NULL, 0.05491853703430385, NULL, NULL, NULL, -18.241686417112454, NULL, 0.05491853703430385, NULL, NULL, NULL, -18.241686417112454, 0.0007000000000000266, 0.0006931069659961424, 0.0007086247339124832),
	(5, 7, 1, 2, 'bore', 'undecided', 'Ppk is estimated at 1.67, which meets the limit of 1.33, but could be as low as 1.29 (95% confidence); about 40 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.6671810922422388, "lower": 1.2884647496133141, "upper": 2.1088087703432006, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 30, 0, 1, 40, false, false, 10.000000333333334, 0.0019993162336905436, 9.99465, 10.00362, 0.0018522142741961864, 1e-05, 3.333333342681044e-07, -0.0006198880179141187, 0.0006205546845826549, 0.0019993162336905436, 0.0016504225652820292, 0.0025585343042849483, 0.001965711915142459, 0.0015922693092960303, 0.002558733137088879, NULL, NULL, NULL, NULL, NULL, NULL, 1.6672366667979546, 1.3028292517910378, 2.0196847785849634, 1.6671810922422388, 1.2884647496133141, 2.1088087703432006, 1.7996477944107432, 1.4062993192097761, 2.180087164329296, 1.799587806150761, 1.392946050715563, 2.2739602093555704, 1.6957384791004277, 1.3027280121621676, 2.0934482087122475),
	(6, 7, 2, 2, 'bore', 'reject', '3 of 3 readings are outside the limits: 0 is under the lower limit of 9.99.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": null, "lower": null, "upper": -18.261897892785505, "verdict": "reject"}]', 'no-spread coarse-gauge', 'mm', 'moving-range', 2, 3, 3, 1, NULL, false, false, 0, 0, 0, 0, 0, 0.1, -10, -10.098666426339229, -9.901333573660771, 0, 0, 0.12746151623863988, 10, 9.878289121170841, 10.0994512296378, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.026151684302047902, NULL, NULL, NULL, -18.261897892785505, NULL, 0.026151684302047902, NULL, NULL, NULL, -18.261897892785505, 0.0003333333333333262, 0.0003300509361886197, 0.0003374403494821149),
	(7, 8, 3, 2, 'bore', 'undecided', 'Ppk is estimated at 1.52, which meets the limit of 1.33, but could be as low as 0.813 (95% confidence); about 120 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.5168085502498696, "lower": 0.8132278199296058, "upper": 2.3239709364128984, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 120, false, false, 10.000900125, 0.001999785448313251, 9.997917, 10.004423, 0.0022400018560052087, 1e-06, 0.0009001249999993632, -0.0004394006649882389, 0.0022396506649869654, 0.001999785448313251, 0.001410683257730839, 0.0035939158815822625, 0.0020759272928016063, 0.0014543253620939436, 0.0037948675625411334, NULL, NULL, NULL, NULL, NULL, NULL, 1.6668454789211573, 0.9274934203150366, 2.3629211696289008, 1.5168085502498696, 0.8132278199296058, 2.3239709364128984, 1.4880940050995706, 0.8280296020201078, 2.1095229710935626, 1.3541469434656372, 0.7192275130953223, 2.0814134271621825, 1.6057081309599723, 0.8783793580140603, 2.2920134793867004),
	(8, 8, 4, 2, 'bore', 'undecided', 'Ppk is estimated at 1.6, which meets the limit of 1.33, but could be as low as 0.861 (95% confidence); about 60 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.6001132746904796, "lower": 0.8611132318392656, "upper": 2.4484540568131314, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 60, false, false, 9.999600125, 0.0019998844564837488, 9.996408, 10.003157, 0.002235570721377663, 1e-06, -0.00039987499999938336, -0.001739466984094136, 0.0009397169840953694, 0.0019998844564837488, 0.0014107530998074566, 0.003594093814188312, 0.0019129808219109632, 0.0013488584851057118, 0.0036362903102338646, NULL, NULL, NULL, NULL, NULL, NULL, 1.666762958493122, 0.9274475029489625, 2.3628041886196844, 1.6001132746904796, 0.8611132318392656, 2.4484540568131314, 1.491043562817421, 0.8296708431613781, 2.113704265917041, 1.43142045834935, 0.763973929016526, 2.1965487570249294, 1.7424813124908616, 0.916685151334598, 2.4712253880895627),
	(9, 8, 5, 2, 'bore', 'undecided', 'Ppk is estimated at 1.47, which meets the limit of 1.33, but could be as low as 0.784 (95% confidence); about 200 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.4667629319805184, "lower": 0.7843830124770641, "upper": 2.2492661000748626, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 200, false, false, 9.99880025, 0.001999925552185748, 9.996085, 10.002337, 0.0015774839273059778, 1e-06, -0.0011997499999996108, -0.002539369511421155, 0.0001398695114219336, 0.001999925552185748, 0.00141078208942673, 0.003594167669359228, 0.0022224174900317114, 0.0015526198447642521, 0.003934894885425061, NULL, NULL, NULL, NULL, NULL, NULL, 1.6667287088212925, 0.9274284451864575, 2.362755636263967, 1.4667629319805184, 0.7843830124770641, 2.2492661000748626, 2.113069601302321, 1.1757887438637151, 2.995488758231037, 1.859554075886152, 1.0094146072912011, 2.836978108384064, 1.4998682058093862, 0.8471213159162152, 2.146908880866064),
	(10, 8, 6, 2, 'bore', 'undecided', 'Ppk is estimated at 1.57, which meets the limit of 1.33, but could be as low as 0.842 (95% confidence); about 70 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.5667974997202727, "lower": 0.8419807964283339, "upper": 2.3986514535365697, "verdict": "undecided"}]', 'non-normal', 'mm', 'moving-range', 2, 8, 0, 1, 70, false, false, 10.0006, 0.001999832993027206, 9.996105, 10.002313, 0.0019058943051092655, 1e-06, 0.000600000000000378, -0.0007395575120859371, 0.001939557512086693, 0.001999832993027206, 0.001410716796594734, 0.003594001326599733, 0.0019645395134739816, 0.0013819044874835394, 0.003686976254211152, NULL, NULL, NULL, NULL, NULL, NULL, 1.666805850766317, 0.9274713697690571, 2.36286499273238, 1.5667974997202727, 0.8419807964283339, 2.3986514535365697, 1.7489602253374492, 0.9731850503881748, 2.4793270843339332, 1.6440226118171342, 0.8862948251525959, 2.5141275015218008, 1.6967504651707324, 0.9040832116903467, 2.4121300448219056),
	(11, 8, 7, 2, 'bore', 'undecided', 'Ppk is estimated at 1.45, which meets the limit of 1.33, but could be as low as 0.775 (95% confidence); about 250 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.4500915822530227, "lower": 0.7747600311421327, "upper": 2.224394614242171, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 250, false, false, 10.001300125, 0.0019998449538114666, 9.998931, 10.005224, 0.0016371143390037494, 1e-06, 0.0013001250000002074, -3.944052383431985e-05, 0.0026396905238347344, 0.0019998449538114666, 0.00141072523393891, 0.003594022821931918, 0.002278109386091914, 0.0015906953076079543, 0.003987782785207166, NULL, NULL, NULL, NULL, NULL, NULL, 1.6667958818409025, 0.92746582269655, 2.3628508607776197, 1.4500915822530227, 0.7747600311421327, 2.224394614242171, 2.036102948900766, 1.1329617004521564, 2.8863807847476077, 1.771384114256757, 0.9591373426179073, 2.7048167619945116, 1.4632016152005678, 0.8358863842078839, 2.0955196871397335),
	(12, 8, 8, 2, 'bore', 'undecided', 'Ppk is estimated at 1.53, which meets the limit of 1.33, but could be as low as 0.823 (95% confidence); about 90 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.5334227673476073, "lower": 0.8227903991062245, "upper": 2.3487851789256613, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 90, false, false, 9.9992, 0.001999883353741448, 9.996438, 10.002793, 0.0020427530631685936, 1e-06, -0.0007999999999999119, -0.002139591245439618, 0.0005395912454397942, 0.001999883353741448, 0.0014107523219139568, 0.0035940918323941794, 0.0020345986705000286, 0.0014271530253383352, 0.003755053936598777, NULL, NULL, NULL, NULL, NULL, NULL, 1.6667638775517342, 0.9274480143465854, 2.3628054914777348, 1.5334227673476073, 0.8227903991062245, 2.3487851789256613, 1.6317847680339783, 0.9079843661941509, 2.313219084447511, 1.5012419865912716, 0.8042623156370619, 2.300727450240272, 1.6383247377793937, 0.8876925310831895, 2.3356523611355757),
	(13, 8, 9, 2, 'bore', 'undecided', 'Ppk is estimated at 1.65, which meets the limit of 1.33, but could be as low as 0.89 (95% confidence); about 45 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.6499859176277454, "lower": 0.8897118417054958, "upper": 2.523049493972674, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 45, false, false, 10.000100125, 0.0019999918169471016, 9.99646, 10.002702, 0.0023719230640502726, 1e-06, 0.00010012499999945135, -0.001239538897857944, 0.0014397888978568466, 0.0019999918169471016, 0.0014108288337359746, 0.003594286757123577, 0.0018734984320778968, 0.0013239136009442199, 0.0035972288711159724, NULL, NULL, NULL, NULL, NULL, NULL, 1.666673485905281, 0.9273977171484367, 2.362677352224479, 1.6499859176277454, 0.8897118417054958, 2.523049493972674, 1.4053294492787194, 0.781976394371358, 1.9921958861794895, 1.391258588167893, 0.7407397642684687, 2.136685873342529, 1.7792026276938289, 0.9266392138955447, 2.517787664509162),
	(14, 8, 10, 2, 'bore', 'undecided', 'Ppk is estimated at 1.5, which meets the limit of 1.33, but could be as low as 0.804 (95% confidence); about 120 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.50013935870445, "lower": 0.8036270397097166, "upper": 2.2990812679778196, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 120, false, false, 9.999, 0.001999814205655515, 9.996292, 10.001562, 0.0010563824951393443, 1e-06, -0.0009999999999994458, -0.0023395449276524764, 0.0003395449276535846, 0.001999814205655515, 0.0014107035436576633, 0.0035939675628609527, 0.002121167072627187, 0.0014844144962368917, 0.003838324948226843, NULL, NULL, NULL, NULL, NULL, NULL, 1.6668215096715127, 0.9274800829531655, 2.362887190805955, 1.50013935870445, 0.8036270397097166, 2.2990812679778196, 3.1554227267781187, 1.7557919161729734, 4.47312918595068, 2.839880454100475, 1.5634868669773663, 4.311326288658654, 1.5714619448645024, 0.8684343765300884, 2.2455542853990758),
	(15, 8, 11, 2, 'bore', 'undecided', 'Ppk is estimated at 1.48, which meets the limit of 1.33, but could be as low as 0.794 (95% confidence); about 150 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.4833569612787119, "lower": 0.7939542183827473, "upper": 2.2740295409739977, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 150, false, false, 10.001100000000001, 0.0019999681426033037, 9.999086, 10.004141, 0.0018180312356430393, 1e-06, 0.001100000000000989, -0.00023964803995967757, 0.0024396480399616555, 0.0019999681426033037, 0.00141081213344422, 0.0035942442107592992, 0.002170227753025422, 0.0015173069674755495, 0.0038853377985305615, NULL, NULL, NULL, NULL, NULL, NULL, 1.6666932149200906, 0.9274086950894974, 2.362705320087931, 1.4833569612787119, 0.7939542183827473, 2.2740295409739977, 1.8334851833028378, 1.0202178097871106, 2.599149716403991, 1.63180181313934, 0.879290104531477, 2.495845506068801, 1.5359371055348476, 0.8579262618024956, 2.196874729231069),
	(16, 8, 12, 2, 'bore', 'undecided', 'Ppk is estimated at 1.57, which meets the limit of 1.33, but could be as low as 0.842 (95% confidence); about 70 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.566445652272036, "lower": 0.8417786132079923, "upper": 2.398125616514753, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 70, false, false, 9.999399875, 0.0020002555863472965, 9.996745, 10.002157, 0.0014841768924407925, 1e-06, -0.0006001250000000624, -0.0019399655797517567, 0.0007397155797516318, 0.0020002555863472965, 0.0014110149012349009, 0.0035947607904941244, 0.001964954102517269, 0.0013821961492696674, 0.0036877548378025523, NULL, NULL, NULL, NULL, NULL, NULL, 1.6664537052588984, 0.9272754232069703, 2.3623657910458458, 1.566445652272036, 0.8417786132079923, 2.398125616514753, 2.245913779085627, 1.2497080737472053, 3.183808745845777, 2.111130878418234, 1.1523364930444848, 3.214609687856474, 1.6963924648738544, 0.9038923355652131, 2.4116210532742026),
	(17, 8, 13, 2, 'bore', 'undecided', 'Ppk is estimated at 1.52, which meets the limit of 1.33, but could be as low as 0.813 (95% confidence); about 120 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.5167057223418885, "lower": 0.8131686155540045, "upper": 2.323817377793107, "verdict": "undecided"}]', 'non-normal', 'mm', 'moving-range', 2, 8, 0, 1, 120, false, false, 10.0009, 0.0019999484993369135, 9.996487, 10.00268, 0.002437124044995201, 1e-06, 0.0008999999999996788, -0.00043963488221974295, 0.0022396348822191006, 0.0019999484993369135, 0.001410798276744219, 0.003594208908848734, 0.0020760105370636727, 0.00145438546265303, 0.003795095372243222, NULL, NULL, NULL, NULL, NULL, NULL, 1.666709584991031, 0.9274178039920798, 2.3627285263105007, 1.5167057223418885, 0.8131686155540045, 2.323817377793107, 1.367732323752042, 0.7610559869372379, 1.93889817805499, 1.2446364146143996, 0.6554781456536555, 1.9185933974557747, 1.6056437449724885, 0.8783266311863411, 2.291918764955704),
	(18, 8, 14, 2, 'bore', 'undecided', 'Ppk is estimated at 1.6, which meets the limit of 1.33, but could be as low as 0.861 (95% confidence); about 60 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.6000829207313836, "lower": 0.8610958108288986, "upper": 2.448408671059978, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 60, false, false, 9.9996, 0.0019998963544570277, 9.995924, 10.002042, 0.0017610595047207603, 1e-06, -0.0004000000000008441, -0.0017395999537708348, 0.0009395999537691465, 0.0019998963544570277, 0.0014107614928436795, 0.0035941151966396956, 0.001913017838390398, 0.001348881757061448, 0.0036363362424951385, NULL, NULL, NULL, NULL, NULL, NULL, 1.666753042428673, 0.9274419852902183, 2.362790131600661, 1.6000829207313836, 0.8610958108288986, 2.448408671059978, 1.8927999448047084, 1.0532226993922034, 2.6832343585598877, 1.8170879470123587, 0.9852130805127431, 2.7733099999579776, 1.7424475958561418, 0.9166735722563529, 2.4711827525897907),
	(19, 8, 15, 2, 'bore', 'undecided', 'Ppk is estimated at 1.47, which meets the limit of 1.33, but could be as low as 0.784 (95% confidence); about 200 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.466789772416249, "lower": 0.7843984993648718, "upper": 2.249306148510226, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 200, false, false, 9.998799875, 0.0019998037359058108, 9.996326, 10.001217, 0.002211262782850935, 1e-06, -0.0012001250000004404, -0.002539662914651928, 0.00013941291465104696, 0.0019998037359058108, 0.0014106961581150628, 0.0035939487471426113, 0.0022225240437396938, 0.0015526889750630244, 0.0039348888707904164, NULL, NULL, NULL, NULL, NULL, NULL, 1.666830236129862, 0.9274849386718292, 2.362899561438644, 1.466789772416249, 0.7843984993648718, 2.249306148510226, 1.507434285596606, 0.8387912371775899, 2.136939764546178, 1.3265233283963733, 0.7031866592014812, 2.040301450420985, 1.4997962981423965, 0.8471226107749474, 2.146813294142158),
	(20, 8, 16, 2, 'bore', 'undecided', 'Ppk is estimated at 1.57, which meets the limit of 1.33, but could be as low as 0.842 (95% confidence); about 70 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.5668017442967215, "lower": 0.8419832354864584, "upper": 2.398657797084869, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 70, false, false, 10.000599875, 0.001999854168790291, 9.998106, 10.003786, 0.0019291894128643558, 1e-06, 0.0005998750000006936, -0.0007396966963463139, 0.0019394466963477011, 0.001999854168790291, 0.0014107317343444205, 0.0035940393826378544, 0.00196452020223775, 0.001381893093004741, 0.003686976574677357, NULL, NULL, NULL, NULL, NULL, NULL, 1.6667882015365107, 0.9274615490959796, 2.3628399731734198, 1.5668017442967215, 0.8419832354864584, 2.398657797084869, 1.7278413986235337, 0.961433767459053, 2.4493890226772916, 1.6241925127234824, 0.8749271458654894, 2.4844636644495837, 1.6967671442300882, 0.9040831331088558, 2.4121499341786103),
	(21, 8, 17, 2, 'bore', 'undecided', 'Ppk is estimated at 1.45, which meets the limit of 1.33, but could be as low as 0.775 (95% confidence); about 250 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.4498986142055361, "lower": 0.7746486037737788, "upper": 2.22410677501803, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 250, false, false, 10.0013, 0.002000139852253596, 9.998337, 10.004656, 0.0015488714579987774, 1e-06, 0.001300000000000523, -3.976305704044415e-05, 0.0026397630570414903, 0.002000139852253596, 0.0014109332604026457, 0.0035945527988829537, 0.0022782645807725597, 0.0015908068485637943, 0.003988198979128201, NULL, NULL, NULL, NULL, NULL, NULL, 1.6665501312708368, 0.9273290781454461, 2.3625024846193017, 1.4498986142055361, 0.7746486037737788, 2.22410677501803, 2.1521045636931695, 1.1975092159996146, 3.0508247447729344, 1.872330970412939, 1.0166913533877346, 2.856138923594674, 1.4631019423577787, 0.8357991541490016, 2.0953727577566372),
	(22, 8, 18, 2, 'bore', 'undecided', 'Ppk is estimated at 1.53, which meets the limit of 1.33, but could be as low as 0.823 (95% confidence); about 90 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.5334934822295552, "lower": 0.8228310865151642, "upper": 2.34889080938979, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 90, false, false, 9.9992, 0.001999791131950545, 9.996866, 10.002625, 0.002483081241271814, 1e-06, -0.0007999999999999119, -0.0021395294720849365, 0.0005395294720851127, 0.001999791131950545, 0.0014106872670669307, 0.0035939260959351837, 0.0020345193535573447, 0.001427096317290653, 0.0037548951084105057, NULL, NULL, NULL, NULL, NULL, NULL, 1.6668407415538515, 0.9274907842716471, 2.3629144539341125, 1.5334934822295552, 0.8228310865151642, 2.34889080938979, 1.3424181528696002, 0.7469702619968602, 1.9030127939410169, 1.2350247006400417, 0.6498615094673327, 1.9043250146697124, 1.6383886088401909, 0.8877300795612116, 2.3357451721700233),
	(23, 8, 19, 2, 'bore', 'undecided', 'Ppk is estimated at 1.65, which meets the limit of 1.33, but could be as low as 0.89 (95% confidence); about 45 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.650044849335326, "lower": 0.8897456066467251, "upper": 2.523137667949576, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 45, false, false, 10.000100125, 0.0019999203868081164, 9.996727, 10.002576, 0.002904672050094339, 1e-06, 0.00010012499999945135, -0.0012394910514729705, 0.0014397410514718732, 0.0019999203868081164, 0.0014107784456799716, 0.0035941583863970377, 0.0018734317107915292, 0.0013238664062363006, 0.0035971005735732377, NULL, NULL, NULL, NULL, NULL, NULL, 1.6667330136342478, 0.9274308405408813, 2.3627617387694433, 1.650044849335326, 0.8897456066467251, 2.523137667949576, 1.1475764822486592, 0.6385532732661009, 1.6268051225892204, 1.136086372720207, 0.5918135833547525, 1.7576987055493967, 1.7792659930608954, 0.9266722642736792, 2.517877421491339),
	(24, 8, 20, 2, 'bore', 'undecided', 'Ppk is estimated at 1.5, which meets the limit of 1.33, but could be as low as 0.804 (95% confidence); about 120 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.4999393417967395, "lower": 0.8035117973641992, "upper": 2.2987826534381943, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 120, false, false, 9.998999874999999, 0.002000053101973701, 9.996775, 10.001928, 0.0012067878647736567, 1e-06, -0.0010001250000009065, -0.00233982994869507, 0.0003395799486932568, 0.002000053101973701, 0.001410872065254159, 0.0035943968955539697, 0.002121423077795212, 0.001484593587942276, 0.0038387859996147724, NULL, NULL, NULL, NULL, NULL, NULL, 1.666622416196774, 0.9273693001060552, 2.3626049557744877, 1.4999393417967395, 0.8035117973641992, 2.2987826534381943, 2.762153507367641, 1.536962625738847, 3.915630500163738, 2.4859036297117783, 1.364180124904008, 3.778221144945358, 1.571272306888254, 0.8683300745776834, 2.245283396349189),
	(25, 8, 21, 2, 'bore', 'undecided', 'Ppk is estimated at 1.48, which meets the limit of 1.33, but could be as low as 0.794 (95% confidence); about 150 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.4831851811269032, "lower": 0.7938551737565098, "upper": 2.273773155122565, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 150, false, false, 10.001100000000001, 0.00200019977573686, 9.998416, 10.004011, 0.0021806246519997844, 1e-06, 0.001100000000000989, -0.0002398031958677886, 0.0024398031958697665, 0.00200019977573686, 0.0014109755314646022, 0.003594660490414745, 0.002170414534139213, 0.0015174391261057402, 0.003885726857770144, NULL, NULL, NULL, NULL, NULL, NULL, 1.666500203513564, 0.9273012965262455, 2.362431707000078, 1.4831851811269032, 0.7938551737565098, 2.273773155122565, 1.5286139823634315, 0.8505763904169966, 2.1669641156270254, 1.3604664443032992, 0.7228937239308117, 2.090822285897734, 1.5358049261567737, 0.8578403617505228, 2.1966833963796084),
	(26, 8, 22, 2, 'bore', 'undecided', 'Ppk is estimated at 1.57, which meets the limit of 1.33, but could be as low as 0.842 (95% confidence); about 70 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.5668654473497936, "lower": 0.8420198410823696, "upper": 2.3987530017774246, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 70, false, false, 9.9994, 0.0019997462696193066, 9.997415, 10.002098, 0.0017413093046677517, 1e-06, -0.000600000000000378, -0.0019394994217396839, 0.0007394994217389279, 0.0019997462696193066, 0.001410655620402218, 0.003593845471563775, 0.0019644622673901744, 0.0013818497163493257, 0.003686824037175618, NULL, NULL, NULL, NULL, NULL, NULL, 1.6668781354785733, 0.9275115916107665, 2.362967463584652, 1.5668654473497936, 0.8420198410823696, 2.3987530017774246, 1.9142683751806373, 1.065168514508223, 2.7136680185814632, 1.7994122726697244, 0.9751321312557736, 2.7468169776474602, 1.6968171843593918, 0.9041205383609369, 2.4122256522507475),
	(27, 8, 23, 2, 'bore', 'undecided', 'Ppk is estimated at 1.52, which meets the limit of 1.33, but could be as low as 0.813 (95% confidence); about 120 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.516732862666979, "lower": 0.8131842419391901, "upper": 2.3238579079215493, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 120, false, false, 10.0009, 0.001999912712380771, 9.997592, 10.002688, 0.002301911136939728, 1e-06, 0.0008999999999996788, -0.00043961091087508456, 0.0022396109108744422, 0.001999912712380771, 0.0014107730320061308, 0.003594144594294319, 0.002075980370812513, 0.0014543641848664616, 0.0037950340871451033, NULL, NULL, NULL, NULL, NULL, NULL, 1.6667394095240975, 0.9274343994465073, 2.3627708055868033, 1.516732862666979, 0.8131842419391901, 2.3238579079215493, 1.4480721170517281, 0.8057599685703508, 2.052787918137141, 1.3177456265171164, 0.698084170545782, 2.0272432034248746, 1.6056670767212684, 0.878340815073109, 2.2919522964183323),
	(28, 8, 24, 2, 'bore', 'undecided', 'Ppk is estimated at 1.6, which meets the limit of 1.33, but could be as low as 0.861 (95% confidence); about 60 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.6000488665778567, "lower": 0.8610762661480789, "upper": 2.448357752736213, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 60, false, false, 9.999600125, 0.0019999649595146226, 9.996942, 10.002938, 0.0018631022049950883, 1e-06, -0.00039987499999938336, -0.0017395209078168315, 0.0009397709078180648, 0.0019999649595146226, 0.0014108098880383872, 0.003594238490269147, 0.0019130544621102773, 0.0013489107803416438, 0.0036364334951775597, NULL, NULL, NULL, NULL, NULL, NULL, 1.6666958675827195, 0.9274101711274181, 2.3627090805040947, 1.6000488665778567, 0.8610762661480789, 2.448357752736213, 1.7891306898764847, 0.9955373571989227, 2.5362727594150747, 1.7175878264151578, 0.9284030331616439, 2.6242375545309176, 1.742414238252415, 0.9166490567622776, 2.471129582409458),
	(29, 8, 25, 2, 'bore', 'undecided', 'Ppk is estimated at 1.47, which meets the limit of 1.33, but could be as low as 0.784 (95% confidence); about 200 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.4667343409802178, "lower": 0.7843665154958341, "upper": 2.249223439654743, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 200, false, false, 9.998799875, 0.0019998793133227735, 9.994699, 10.001029, 0.0018177780279500172, 1e-06, -0.0012001250000004404, -0.0025397135390275577, 0.00013946353902667707, 0.0019998793133227735, 0.0014107494717327121, 0.0035940845711528026, 0.002222583547361129, 0.0015527310846620865, 0.0039350139278947075, NULL, NULL, NULL, NULL, NULL, NULL, 1.6667672449668838, 0.9274498880987923, 2.362810265127509, 1.4667343409802178, 0.7843665154958341, 2.249223439654743, 1.8337405789266796, 1.020359921196768, 2.5995117653964366, 1.613668787698156, 0.8688912628097599, 2.468724379921124, 1.4997561451811006, 0.8470956887099627, 2.146755073212616),
	(30, 8, 26, 2, 'bore', 'undecided', 'Ppk is estimated at 1.57, which meets the limit of 1.33, but could be as low as 0.842 (95% confidence); about 70 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.5666490930890136, "lower": 0.8418955173798454, "upper": 2.3984296590681855, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 70, false, false, 10.000599875, 0.002000049030648924, 9.997125, 10.002796, 0.0012916124419240704, 1e-06, 0.0005998750000006936, -0.0007398272215789017, 0.001939577221580289, 0.002000049030648924, 0.001410869193271215, 0.003594389578769668, 0.0019646937738488843, 0.0013820161601819983, 0.0036873185964587667, NULL, NULL, NULL, NULL, NULL, NULL, 1.6666258087941717, 0.9273711878705805, 2.362609765122632, 1.5666490930890136, 0.8418955173798454, 2.3984296590681855, 2.5807535024730104, 1.4360250684712221, 3.658477742360575, 2.425940551743228, 1.3303520587629385, 3.6879785777131104, 1.6966172426979187, 0.90399927376347, 2.4119351346038487),
	(31, 8, 27, 2, 'bore', 'undecided', 'Ppk is estimated at 1.45, which meets the limit of 1.33, but could be as low as 0.775 (95% confidence); about 250 pieces in all would decide it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.4499355828644027, "lower": 0.7746699510137837, "upper": 2.2241619189395805, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 8, 0, 1, 250, false, false, 10.0013, 0.002000088855168789, 9.997609, 10.003264, 0.0021535314288500403, 1e-06, 0.001300000000000523, -3.97288974239734e-05, 0.0026397288974250193, 0.002000088855168789, 0.0014108972861766153, 0.003594461149434681, 0.0022782254058807388, 0.0015907791631213073, 0.00398811527749857, NULL, NULL, NULL, NULL, NULL, NULL, 1.6665926239821778, 0.9273527226347995, 2.3625627223128682, 1.4499355828644027, 0.7746699510137837, 2.2241619189395805, 1.5478452223533241, 0.8612773514722885, 2.1942263331900733, 1.3466253434473068, 0.7148622455266267, 2.0702165341322245, 1.4631271009132785, 0.8358166957059475, 2.0954092249944023),
	(32, 8, 28, 2, 'bore', 'reject', '1 of 8 readings is outside the limits: 10.011158 is over the upper limit of 10.01.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 0.33337155676294195, "lower": 0.08300252134833237, "upper": 0.6135116325515336, "verdict": "reject"}]', NULL, 'mm', 'moving-range', 2, 8, 1, 1, NULL, false, false, 10.007999875, 0.001999895671386093, 10.005313, 10.011158, 0.0019251380897764554, 1e-06, 0.007999874999999435, 0.006660275503774051, 0.009339474496224819, 0.001999895671386093, 0.0014107610109936226, 0.003594113969058265, 0.008215694424392328, 0.006829749222400575, 0.009714184324460955, NULL, NULL, NULL, NULL, NULL, NULL, 1.6667536117136488, 0.9274423020610744, 2.362790938619391, 0.33337155676294195, 0.08300252134833237, 0.6135116325515336, 1.7314775241501377, 0.963457039888329, 2.454543596446062, 0.3463171482991478, 0.09236942232699276, 0.63039366055843, 0.40572752114984023, 0.3431408363273188, 0.4880608679452561),
	(33, 15, 1, 2, 'bore', 'undecided', 'Ppk is estimated at 1.66, which meets the limit of 1.33, but could be as low as 1.28 (95% confidence); about 40 pieces in all would decide it; this is look 2 at the lot, so the risk of accepting a bad lot is at most 10%.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": 1.6597446675543344, "lower": 1.2825922002851293, "upper": 2.099538272357988, "verdict": "undecided"}]', NULL, 'mm', 'moving-range', 2, 30, 0, 2, 40, false, false, 10.000015333333334, 0.0020052615846787012, 9.99465, 10.00362, 0.0018522142741961864, 1e-05, 1.533333333370024e-05, -0.0006067323652777421, 0.0006373990319451426, 0.0020052615846787012, 0.0016553304139074888, 0.0025661425976593972, 0.0019716169337203886, 0.001597004228040706, 0.002566342021730876, NULL, NULL, NULL, NULL, NULL, NULL, 1.6622935176147382, 1.298966525232708, 2.0136966646222403, 1.6597446675543344, 1.2825922002851293, 2.099538272357988, 1.7996477944107432, 1.4062993192097761, 2.180087164329296, 1.7968883344592472, 1.3908173268444726, 2.270591589739605, 1.6906597201127458, 1.2988655857667355, 2.0872413953611018),
	(34, 16, 3, 2, 'bore', 'undecided', 'It is specified but has no readings; measure it.', '[{"clause": "Ppk>=1.33", "limit": 1.33, "estimate": null, "lower": null, "upper": null, "verdict": "undecided"}]', NULL, 'mm', NULL, 2, 0, 0, 1, 5, false, false, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.voids VALUES
	(1, 16, 3);
INSERT INTO public.withdrawals VALUES
	(1, 15, 4);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.acknowledgements
    ADD CONSTRAINT pk_acknowledgements PRIMARY KEY (id);
ALTER TABLE ONLY public.alarms
    ADD CONSTRAINT pk_alarms PRIMARY KEY (id);
ALTER TABLE ONLY public.baselines
    ADD CONSTRAINT pk_baselines PRIMARY KEY (id);
ALTER TABLE ONLY public.dispositions
    ADD CONSTRAINT pk_dispositions PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT pk_events PRIMARY KEY (id);
ALTER TABLE ONLY public.imports
    ADD CONSTRAINT pk_imports PRIMARY KEY (id);
ALTER TABLE ONLY public.interventions
    ADD CONSTRAINT pk_interventions PRIMARY KEY (id);
ALTER TABLE ONLY public.lot_states
    ADD CONSTRAINT pk_lot_states PRIMARY KEY (id);
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT pk_lots PRIMARY KEY (id);
ALTER TABLE ONLY public.mappings
    ADD CONSTRAINT pk_mappings PRIMARY KEY (id);
ALTER TABLE ONLY public.readings
    ADD CONSTRAINT pk_readings PRIMARY KEY (id);
ALTER TABLE ONLY public.samples
    ADD CONSTRAINT pk_samples PRIMARY KEY (id);
ALTER TABLE ONLY public.sources
    ADD CONSTRAINT pk_sources PRIMARY KEY (id);
ALTER TABLE ONLY public.specifications
    ADD CONSTRAINT pk_specifications PRIMARY KEY (id);
ALTER TABLE ONLY public.verdicts
    ADD CONSTRAINT pk_verdicts PRIMARY KEY (id);
ALTER TABLE ONLY public.voids
    ADD CONSTRAINT pk_voids PRIMARY KEY (id);
ALTER TABLE ONLY public.withdrawals
    ADD CONSTRAINT pk_withdrawals PRIMARY KEY (id);
ALTER TABLE ONLY public.acknowledgements
    ADD CONSTRAINT uq_acknowledgements_alarm_id UNIQUE (alarm_id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT uq_events_previous UNIQUE (previous);
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT uq_lots_lot UNIQUE (lot, part, supplier);
ALTER TABLE ONLY public.sources
    ADD CONSTRAINT uq_sources_sha256 UNIQUE (sha256);
ALTER TABLE ONLY public.specifications
    ADD CONSTRAINT uq_specifications_part UNIQUE (part, characteristic, revision);
ALTER TABLE ONLY public.voids
    ADD CONSTRAINT uq_voids_sample_id UNIQUE (sample_id);
ALTER TABLE ONLY public.withdrawals
    ADD CONSTRAINT uq_withdrawals_reading_id UNIQUE (reading_id);
CREATE INDEX ix_alarms_lot_id ON public.alarms USING btree (lot_id);
CREATE INDEX ix_baselines_lot_id ON public.baselines USING btree (lot_id);
CREATE INDEX ix_dispositions_lot_id ON public.dispositions USING btree (lot_id, id);
CREATE INDEX ix_imports_event_id ON public.imports USING btree (event_id);
CREATE INDEX ix_imports_fingerprint ON public.imports USING btree (fingerprint);
CREATE INDEX ix_imports_source_id ON public.imports USING btree (source_id);
CREATE INDEX ix_interventions_lot_id ON public.interventions USING btree (lot_id);
CREATE INDEX ix_lot_states_is_open ON public.lot_states USING btree (is_open);
CREATE INDEX ix_lot_states_lot_id ON public.lot_states USING btree (lot_id, id);
CREATE INDEX ix_lots_part ON public.lots USING btree (part);
CREATE INDEX ix_readings_sample_id ON public.readings USING btree (sample_id);
CREATE INDEX ix_samples_import_id ON public.samples USING btree (import_id);
CREATE INDEX ix_samples_lot_id ON public.samples USING btree (lot_id);
CREATE INDEX ix_verdicts_lot_id ON public.verdicts USING btree (lot_id, characteristic, id);
ALTER TABLE ONLY public.acknowledgements
    ADD CONSTRAINT fk_acknowledgements_alarm_id FOREIGN KEY (alarm_id) REFERENCES public.alarms(id);
ALTER TABLE ONLY public.acknowledgements
    ADD CONSTRAINT fk_acknowledgements_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.alarms
    ADD CONSTRAINT fk_alarms_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.alarms
    ADD CONSTRAINT fk_alarms_lot_id FOREIGN KEY (lot_id) REFERENCES public.lots(id);
ALTER TABLE ONLY public.alarms
    ADD CONSTRAINT fk_alarms_since_lot_id FOREIGN KEY (since_lot_id) REFERENCES public.lots(id);
ALTER TABLE ONLY public.baselines
    ADD CONSTRAINT fk_baselines_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.baselines
    ADD CONSTRAINT fk_baselines_lot_id FOREIGN KEY (lot_id) REFERENCES public.lots(id);
ALTER TABLE ONLY public.dispositions
    ADD CONSTRAINT fk_dispositions_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.dispositions
    ADD CONSTRAINT fk_dispositions_lot_id FOREIGN KEY (lot_id) REFERENCES public.lots(id);
ALTER TABLE ONLY public.imports
    ADD CONSTRAINT fk_imports_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.imports
    ADD CONSTRAINT fk_imports_source_id FOREIGN KEY (source_id) REFERENCES public.sources(id);
ALTER TABLE ONLY public.interventions
    ADD CONSTRAINT fk_interventions_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.interventions
    ADD CONSTRAINT fk_interventions_lot_id FOREIGN KEY (lot_id) REFERENCES public.lots(id);
ALTER TABLE ONLY public.lot_states
    ADD CONSTRAINT fk_lot_states_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.lot_states
    ADD CONSTRAINT fk_lot_states_lot_id FOREIGN KEY (lot_id) REFERENCES public.lots(id);
ALTER TABLE ONLY public.lots
    ADD CONSTRAINT fk_lots_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.mappings
    ADD CONSTRAINT fk_mappings_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.readings
    ADD CONSTRAINT fk_readings_sample_id FOREIGN KEY (sample_id) REFERENCES public.samples(id);
ALTER TABLE ONLY public.samples
    ADD CONSTRAINT fk_samples_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.samples
    ADD CONSTRAINT fk_samples_import_id FOREIGN KEY (import_id) REFERENCES public.imports(id);
ALTER TABLE ONLY public.samples
    ADD CONSTRAINT fk_samples_lot_id FOREIGN KEY (lot_id) REFERENCES public.lots(id);
ALTER TABLE ONLY public.sources
    ADD CONSTRAINT fk_sources_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.specifications
    ADD CONSTRAINT fk_specifications_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.verdicts
    ADD CONSTRAINT fk_verdicts_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.verdicts
    ADD CONSTRAINT fk_verdicts_lot_id FOREIGN KEY (lot_id) REFERENCES public.lots(id);
ALTER TABLE ONLY public.verdicts
    ADD CONSTRAINT fk_verdicts_specification_id FOREIGN KEY (specification_id) REFERENCES public.specifications(id);
ALTER TABLE ONLY public.voids
    ADD CONSTRAINT fk_voids_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.voids
    ADD CONSTRAINT fk_voids_sample_id FOREIGN KEY (sample_id) REFERENCES public.samples(id);
ALTER TABLE ONLY public.withdrawals
    ADD CONSTRAINT fk_withdrawals_event_id FOREIGN KEY (event_id) REFERENCES public.events(id);
ALTER TABLE ONLY public.withdrawals
    ADD CONSTRAINT fk_withdrawals_reading_id FOREIGN KEY (reading_id) REFERENCES public.readings(id);
