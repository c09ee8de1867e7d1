SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.batches (
    id character varying(32) NOT NULL,
    owner text NOT NULL,
    name json,
    created_at timestamp with time zone NOT NULL,
    finish_by timestamp with time zone
);
CREATE TABLE public.findings (
    job_id character varying(32) NOT NULL,
    topic character varying(16) NOT NULL,
    task integer NOT NULL,
    document bytea NOT NULL
);
CREATE TABLE public.jobs (
    sequence bigint NOT NULL,
    id character varying(32) NOT NULL,
    owner text NOT NULL,
    batch character varying(32),
    priority character varying(8) NOT NULL,
    not_before timestamp with time zone,
    name json,
    status character varying(16) NOT NULL,
    done integer NOT NULL,
    total integer NOT NULL,
    summary json,
    best_rank json,
    error text,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    seconds_allowed double precision,
    seconds_used double precision,
    warnings json,
    leaves_boxes boolean DEFAULT false NOT NULL,
    containers json,
    CONSTRAINT ck_jobs_end CHECK ((((status)::text = ANY ((ARRAY['queued'::character varying, 'running'::character varying])::text[])) = (finished_at IS NULL))),
    CONSTRAINT ck_jobs_priority CHECK (((priority)::text = ANY ((ARRAY['low'::character varying, 'normal'::character varying, 'high'::character varying])::text[]))),
    CONSTRAINT ck_jobs_status CHECK (((status)::text = ANY ((ARRAY['queued'::character varying, 'running'::character varying, 'succeeded'::character varying, 'failed'::character varying, 'cancelled'::character varying])::text[]))),
    CONSTRAINT ck_jobs_success_has_plan CHECK ((((status)::text <> 'succeeded'::text) OR (summary IS NOT NULL)))
);
CREATE SEQUENCE public.jobs_sequence_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.jobs_sequence_seq OWNED BY public.jobs.sequence;
CREATE TABLE public.outbox (
    id character varying(36) NOT NULL,
    owner text NOT NULL,
    body bytea NOT NULL,
    attempts integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    due_at timestamp with time zone NOT NULL
);
CREATE TABLE public.plans (
    job_id character varying(32) NOT NULL,
    document bytea NOT NULL,
    warnings json NOT NULL
);
CREATE TABLE public.receipts (
    owner text NOT NULL,
    key character varying(255) NOT NULL,
    fingerprint character varying(64) NOT NULL,
    job_id character varying(32),
    batch_id character varying(32),
    CONSTRAINT ck_receipts_one_subject CHECK (((job_id IS NULL) <> (batch_id IS NULL)))
);
CREATE TABLE public.requests (
    job_id character varying(32) NOT NULL,
    document bytea NOT NULL
);
CREATE TABLE public.tasks (
    job_id character varying(32) NOT NULL,
    number integer NOT NULL,
    label text NOT NULL,
    algorithm character varying(32),
    first_iteration integer NOT NULL,
    iterations integer NOT NULL,
    done integer NOT NULL,
    state character varying(16) NOT NULL,
    lane integer NOT NULL,
    attempt integer NOT NULL,
    failures integer NOT NULL,
    is_overdue boolean NOT NULL,
    published_at timestamp with time zone NOT NULL,
    lease_expires_at timestamp with time zone,
    worker text,
    warnings json,
    error text,
    owner text DEFAULT ''::text NOT NULL,
    finish_by timestamp with time zone DEFAULT '9000-01-01 00:00:00+00'::timestamp with time zone NOT NULL,
    seconds double precision,
    iteration_records bytea,
    CONSTRAINT ck_tasks_first_task_cuts CHECK (((number = 0) = (algorithm IS NULL))),
    CONSTRAINT ck_tasks_lease CHECK ((((state)::text = 'running'::text) = (lease_expires_at IS NOT NULL))),
    CONSTRAINT ck_tasks_state CHECK (((state)::text = ANY ((ARRAY['held'::character varying, 'waiting'::character varying, 'running'::character varying, 'done'::character varying, 'given_up'::character varying, 'cancelled'::character varying])::text[])))
);
ALTER TABLE ONLY public.jobs ALTER COLUMN sequence SET DEFAULT nextval('public.jobs_sequence_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0006');
INSERT INTO public.batches VALUES ('4c7cba3cecf3e26464252a5c215825e0', '', '"night"', '2026-12-25 09:06:26.383694+00', NULL);
INSERT INTO public.batches VALUES ('85ab0c2117afba4a485e718012aa0640', '', '"list"', '2026-12-25 09:06:26.444588+00', NULL);
INSERT INTO public.batches VALUES ('3c6585cfcf20af11fab099f3eabfb91e', '', NULL, '2026-12-25 09:06:26.487668+00', NULL);
INSERT INTO public.batches VALUES ('46ccfc34c049198a7d8cb5cc7e5b75ad', '', NULL, '2026-12-25 09:06:27.227282+00', NULL);
INSERT INTO public.jobs VALUES (2, '1bd0d68e2463e59239e2db3d9da03f6a', '', NULL, 'normal', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:26.366861+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (3, '1a55fca64aa973b8efe05f809d3fd2e1', '', '4c7cba3cecf3e26464252a5c215825e0', 'low', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:26.383694+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (4, 'd97c7b666746c2c912057bf7a74f0849', '', '4c7cba3cecf3e26464252a5c215825e0', 'low', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:26.383694+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (5, '0a83522884d50510916261ae1f509cde', '', NULL, 'normal', '2999-01-01 00:00:00+00', '"list"', 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:26.417422+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (6, 'a85dc3cc80ce8d2dfaa2cd0c1630bf95', '', NULL, 'normal', '2999-01-01 00:00:00+00', '"list"', 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:26.43296+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (7, '5f2e56dfa513f1c615e93a43ded06d2a', '', '85ab0c2117afba4a485e718012aa0640', 'normal', '2999-01-01 00:00:00+00', '"instance 1"', 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:26.444588+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (8, '45c79ad0df5e1ae79a3acc8251221e23', '', '85ab0c2117afba4a485e718012aa0640', 'normal', '2999-01-01 00:00:00+00', '"instance 2"', 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:26.444588+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (9, 'e771d73020400f00b0c74c78c5d0346d', '', '3c6585cfcf20af11fab099f3eabfb91e', 'normal', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:26.487668+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (10, '3c1e85c114b91af0f983766f67e323d0', '', '3c6585cfcf20af11fab099f3eabfb91e', 'normal', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:26.487668+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (11, 'e9e2925901f2564b7b67f3b7aea2f619', '', NULL, 'normal', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:27.192767+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (13, 'b9508cecd58ebe4bd0e16402f5d2e51f', '', '46ccfc34c049198a7d8cb5cc7e5b75ad', 'normal', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:27.227282+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (14, 'ebfdba7079f7dea6654ae68612bc1366', '', '46ccfc34c049198a7d8cb5cc7e5b75ad', 'normal', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:27.227282+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (15, 'f6094c28d1b73f1727b946abc1381271', '', NULL, 'normal', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:27.241016+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (16, 'c3ae4ca290be13e84e61110add57a274', '', NULL, 'normal', '2999-01-01 00:00:00+00', '"list"', 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:06:27.253306+00', NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.jobs VALUES (1, '3e2710691e5adfbc89141e8c7a49dbad', '', NULL, 'normal', NULL, NULL, 'succeeded', 100, 100, '{"containers": 1, "cost": 1, "items_loaded": 2, "items_left": 0, "container_volume": 33156450800, "loaded_volume": 120000000, "unused_volume": 33036450800, "utilisation": 0.0036192052256690875, "elapsed_ms": 7.8, "lower_bound": 1, "meets_lower_bound": true}', '[120000000, -1000000000, -33156450800, 1, -347225, 0, -3, -1]', NULL, '2026-12-25 09:06:26.334163+00', '2026-12-25 09:06:29.168463+00', '2026-12-25 09:06:29.207881+00', NULL, NULL, NULL, false, '{"20ft": 1}');
INSERT INTO public.jobs VALUES (12, '99dc1a6de931d5043385036570fb5a3a', '', '46ccfc34c049198a7d8cb5cc7e5b75ad', 'normal', NULL, NULL, 'succeeded', 100, 100, '{"containers": 1, "cost": 1, "items_loaded": 2, "items_left": 0, "pallets": 1, "container_volume": 76258214400, "loaded_volume": 120000000, "unused_volume": 76138214400, "utilisation": 0.0015736009680289602, "elapsed_ms": 7.5, "lower_bound": 1, "meets_lower_bound": true}', '[960000000, -1000000000, -610065715200, -1, 1, -386429, 0, -3, -1]', NULL, '2026-12-25 09:06:27.227282+00', '2026-12-25 09:06:29.224564+00', '2026-12-25 09:06:29.243587+00', NULL, NULL, NULL, false, '{"40hc": 1}');
INSERT INTO public.plans VALUES ('3e2710691e5adfbc89141e8c7a49dbad', '\x1f8b08000000000004038c52414ec33010fccb9e23e4d824a4f90a429149b6a955db418e4d0b157f679c3629421ce821eaae776667c6be50f226ced45ec8b21fe3815a728e0a3ab1190f11d571a4af82b41da760e2c1a1f36aa7fe3863664ecee9f091c1fde4a3369e03a8ca02e50c2cfe98c86eeeeca4071ea8955b83f7381779f086ebde279b1c53ab5459d58f9568048eafc0edac94e2fa2b203bcd3c6c274a09b5a15234d6cc3a9ac963c983c051b993a292b2aaeb9d689eaa82d8eab74ce020f8e9a1c9ab4e1cbad72979088572c71cb3f21fdd1812238b4d33a0cf1732982729600824b70cab6657234333e440a5aa60e5700b54aa9d02bb3e776bc4b251d9eb7f546f103858fcaf0bb7b48c1f3bc73130c489ecab678faa9bf6dd18f4bb89cb759da97dcc3b512cbb3f615956f99ecf9697eb02dc276b71c9dca700d6c52b7057549dd140e13ba0b9ac1fc0966bb465767c34394adaeb9ef1842eb4ce5dc7eee08c416fa1fc1bfc52d09b058d83975be87857e02e91f9a6093c77d2c5de6fdaac22bfc83b724de11fd8972fc8487e7dcbcfa84e3a78440349df000000ffff2fef1eb348030000', '[]');
INSERT INTO public.plans VALUES ('99dc1a6de931d5043385036570fb5a3a', '\x1f8b08000000000004038c93dd6ea3301085dfc5d76c644c02214fb1f755855c98102bb6e91abb491be5ddf7d82480565da95ce1f1fc9cf9667c63c12a3fb2c38d69b2bd3fb103338665ec42aa3f799cce3dbb674cea7e70ca9f0c2c6f7a68cf237cc6608c749f31b81dac97ca9243aa3cc371442c7e942733367a901d75ec2066031d71cf33f62eb5a6583f053d72341f830e86d8a12ac56e2ff2ed96c3754a32dfe5824f5f8616c248dd7c539579314705afb41aa5578345c10de7f9ae2a4aceeb72cfc5be2e39349196ef3181818e6ab38ba52ee49ab7215888863243d0882e5656ef0281cbacffe5c6149cd9ef1c60262b4e14dcafc721637f82b45e79f042ca27edd80668ab2ea2dfc7ffd3837c516f973108a8eaa83daf07f5ff50108bdab46cc9908d78a33c8c0292a2be6b620f21a9f8573a7530820bcac09e8077b8103b7ecffe8d4d6e3f8d7ebdbfc67d58d6e3496acb4f2db4ac401498c5838428762b14a2ac2b4c415e9be75a8ab21470f8c974e710204c7bb2aa881471ad94ed1b43de515cc40d54b4a0e6a8198e4defe4479ad92d527b769ef8004f5e57f1715c35a51d47b80d5ae365501b1cb226f033ed34de85f634bf883b52873d4dfcace2d2b12366878797aa4e8e93df121e83604b49bf8f06f8ef77202de92c0b8996ac8ba875e27b9a62b0cf87fc82d417e92c5a44cf7f010000ffff128db7f145040000', '[]');
INSERT INTO public.receipts VALUES ('', 'job', '67e4ef0a0023b4e0c0138e435da2c42443d7058c042c24fb94b856821f2d9845', '3e2710691e5adfbc89141e8c7a49dbad', NULL);
INSERT INTO public.receipts VALUES ('', 'own_door', 'bbefff56a73ca3cdb404e7429930edde4d285a826f01ce785e38c0e99a860084', '1bd0d68e2463e59239e2db3d9da03f6a', NULL);
INSERT INTO public.receipts VALUES ('', 'batch', '078060fc16c637b7201130d3bd572974713347caf65b5dce3eeca97c5c1951da', NULL, '4c7cba3cecf3e26464252a5c215825e0');
INSERT INTO public.receipts VALUES ('', 'upload', 'b169a6d6eb8ee05f73b049690f8974bc8293bac1f70ec66d2ac82f66cce58543', '0a83522884d50510916261ae1f509cde', NULL);
INSERT INTO public.receipts VALUES ('', 'group_column', '088c3d9e631b1b0664a988b142b084f9612cf984b1225e886e61255d8d232480', 'a85dc3cc80ce8d2dfaa2cd0c1630bf95', NULL);
INSERT INTO public.receipts VALUES ('', 'thpack', 'd5a3db90c90b83b68a03519b8e129585789ecc2b10427ef8219c454b0479d5db', NULL, '85ab0c2117afba4a485e718012aa0640');
INSERT INTO public.receipts VALUES ('', 'client', '7bf42f580f639372ce3626a738cf43b79b833c7996f7e8a1b2e9d95abd6330e6', NULL, '3c6585cfcf20af11fab099f3eabfb91e');
INSERT INTO public.receipts VALUES ('', 'command', 'd45c7ac8fb64648868fe5e80db0529850e113fcb856281595c2d2ff4bb02587c', 'e9e2925901f2564b7b67f3b7aea2f619', NULL);
INSERT INTO public.receipts VALUES ('', 'pallets', '7ff642eec58f88081eae3189a5aba6b206955d6905d6be0df3f1eafb842d8bab', NULL, '46ccfc34c049198a7d8cb5cc7e5b75ad');
INSERT INTO public.receipts VALUES ('', 'groups', '58628d1083cd2e17dbcd94716a3ddfefcd1507e596fd3d576cb940d263d4bd33', 'f6094c28d1b73f1727b946abc1381271', NULL);
INSERT INTO public.receipts VALUES ('', 'upload_pallets', 'bdf3074db52e0358cf6be934bbc8b5eedfe3ca8fae3ed172e9d08fddc0902ad2', 'c3ae4ca290be13e84e61110add57a274', NULL);
INSERT INTO public.requests VALUES ('3e2710691e5adfbc89141e8c7a49dbad', '\x78014d90db6e83300c86dfc5d751c5a1749457992694160356735a62b45588779f53d1ae7739fcfefcd92b2c8e3841b7824137f10c1d580b0a7e90a699e5769b605370f58e35398c12fd5c8106f9a98a9125192226ccc9fdfee434edf9241c1a32b4aa9b42c1bc43abfa5c2bb0fab77fb6a9daba90c0e07dcc2eafaae37b55f5719408860c2c9b62dbbe1410a37d732a45e82970cac49d74cce757fbecf2bd68c7c47771fb9fb6ac0e8d82e8593379273369771762627dbde98b41e8382ea8603422da7b67a47cd426c953621f442b3bf990ab1f4bd566f29178b6c2ba187fbd25c159727d5a42f051d6561c5a054c167b4396e4a114b9a0a336060d25292c15e0383ec2724c88b27c19fe0fc0288b7e');
INSERT INTO public.requests VALUES ('1bd0d68e2463e59239e2db3d9da03f6a', '\x78018d51db6e83300cfd173f471509f4fa2bd384526a206a6e4d8cb6aaeabfcf41a56ba53d8ca7d8f85c7c7c83c91bca70b881453fd00807700e047ca11946e2ea3cc05d40173c69e331f1e8c70dcc89ff34d5d8f1644c98b14c3eea8547aaaa564c644e8555d5eb4ac0f860559bfd5680d3dfeda2a32afe049c4248c5cc829a9b4f94acaafb5d3ce57b7a979feb7fc9d77b76f626bfdbfd255f37afa6d5b6618718cb3e72cd563e051842f7928964478b834d617c2cd294f7738f12c565d29e0c5d399adfb4a55aad05a4409a4cf09ca9f65766cca4bbb33e5a8403a50905f496736a83b70cefb5cddcca1422db2a9e422ce8f9a8da0e21191a1d731d6de8ce99e99cf16d9e620c89cf56ad7602c8386cad71861b92cd459db4b5684d66a014807d3f0ff33323f2f179f91ffb91b04c');
INSERT INTO public.requests VALUES ('1a55fca64aa973b8efe05f809d3fd2e1', '\x7801a554ed8e9b30107c17ffe690bf81bccaa98a7c89935831981aa3f614e5dd6fcd816350d256ea3fd6eceecc8ec77b436367c28076376475770e17b4436d8b0af44b9bf32540743da37b810eae0bca74da43eafb0d9923fca1f81420b3f77ad031738e973ea26e24f431c7d89432810b74999b52d6b002b5eaf77e81a135c3907074ce472ea98ae755b4e290a2fbd890087cbf173313be6132c70b134231a3afa9c0af3595fabfa85c0eb9281c4ff13f51914db5a122257da60aab332d452d5ea8223654bee3448509915f1007f0744132dedd4a95aafabb2aa27e7141c12b63b57f23ac94d15dc933db1f0f7292c2588b0f789dfb6062b222c705c6c90d4b4fc1d6fedc9c27288971e60eb1b25cc559b9f507e6849452489910f5e8df7a652d3c836cb6d56942a351c679aec9688be644c627928f051e7f4c05dde87390ecf8290ac111f20f3014ded2f294cead7a82b23a7d8090268a330f433001cf24185681489b7908636553e326a171c96c2ed91c2f0854f2a9c96283589f6150ceea121c976bc6051365435975ff512013749b2d2c02504b6bb8f4c49ce7fa801805fa39aa2e98f0098b0bb2e6ad45680996f42ea8605c070b4f759fd07108ea70551f56a35df0a32ed0c9c216dbbbce42f949d9018e86e07ad8599193eb63f5b471953d3b6fc2a5855e1fd61dae03b46b4db71fc6be771e762a2ee1a507d3eabd35ad810302e47ae5a3d7ac19a09014489f4e53327c0e5ac36686cdf805cbb4c183');
INSERT INTO public.requests VALUES ('d97c7b666746c2c912057bf7a74f0849', '\x7801a594dd8edb201085df856b17f18fc9abacaa882438468bc1b589da55e477ef90b563afdb6d2bf58e81e1ccc781e18e6ed1e7111dee28b878cd2d3a201f5185be3b7f6d3344e184a60a9d53ccd6473740eacb1df90bac30d264c8ec0737ba9239c78b0ee30c53260d68f94b11360c4b6a5485da59db08cc20a3429dfd715c0a2ac60dc13523b44297948682b60abc0b2e02b5c1926910b8b8be5490d810a9a6a99a09c58e708e1742a139d684e83f1252cdd98e900bc331e5b414fe6fc2f6bcf5509047fcef8494284c6b0a666d4d94b5aa352652fcd64422341c693191128ab5a6702f9fb928778ceff1c228f9af2e0a52cc592b00a3a0e0f39651017a8d8950a5f25f6c7c307206d49f30e6c1fae0862f9463d56d0ddd2facd40a03125fef5e63c535306ea99931bbcb9770348e9914ecf9ca9612927fec87ddfc525971f22c4a098cd782f547878424844c5f2be4b3eb368d47e1804fb5a230f787d8aa31090bdf6e36669fdfd0011ec2d26114fab04243ca36fb14a1716d7c03c531dbf3ab3d05870e79b8b90a35016ee5986280ed8d0d234c8d39f5a05598525f763f7e0e1bae69f0b9ed40eb14d2f97504b9cec7e378ebfb34c0df000d5da1ec3b770cbef3304101aeb7830dc1053fc246e0734df34886e1e81cfc30649a7e027d315ab7');
INSERT INTO public.requests VALUES ('0a83522884d50510916261ae1f509cde', '\x78014d904b6ec3300c44efc2b551f813bb69aed1655018aaadd844f4ab44a30d02dfbda3c24eb393c8e1e30cefe494d57422c349a8a0c5b1243addc96837c98c86b5287f6b9e66c1ef3ad15ad0e09d28763a427abe138fe81cca798032449d74566eff9d53d5655303c463a6d64d5b16346fd4ba7b7b2dc8aa9f7edf53775d0dc1e87dcc661e53cdf169aa3db690e89081555baeeb47412cda3e997a87a3dd415782b8910ef9fd589fbd7c2dca09cb0ddefee3a21ebd2861ef9048b91b7049d470559f064793b8e8822e062e7bef0c662fca249492f8004fd9900f79faefa4ca4c3eb2cc36b316f18059767d5a42f011272b5f904ed8eadeb065142aec4f5ae3ba08f70b7cac85d6');
INSERT INTO public.requests VALUES ('a85dc3cc80ce8d2dfaa2cd0c1630bf95', '\x78014d90db6e83300c86dfc5d7d14439746d5f6397d384b212c06a0e2c31da2ac4bbefcf045def121f3e7ff6425e3b4317b29c8414cd9e25d165216bfc202312ce21fc6d781805bfdb40aba26bf0a2d99b88d2f785b843a62cfa0c98a24926576eff9dd39cce4770b8cbd0b26a0a45e3062dab73a5c8e99f761f539eaa02055d0831bb3cbaeae7aef2b546899932f0d014ebfaa188c5b827a73708ed02c74cdc48757e3fc66797af597b61b9c3ed7f5bc463102d1c3c16d2fe0e5c127dbde94f8b9b499c8da2dec2b20ddea2b7d7362194244c70ca4261cadd7f17d5760891657499354b00ccb16fd33c4d21e262c5cb4991b033ad65c7081c303f1983e362b95f441285be');
INSERT INTO public.requests VALUES ('5f2e56dfa513f1c615e93a43ded06d2a', '\x78014d905d6e83400c84af52f97955018124cd55aa0a6d890356f687ee1ab55194bb77b60a4dded8b1e7633c570ad6331d4842561b067ea9c9d01244331daee4388c3a61ec3de46f967152bcce23dd0c0d31a895c009abef579223266d370dd89c13672e9bf7f7caa9375db705488e85da6cda9da1e94e6db66f1879fbd3afff6976bbaa32748c3195300f17c47f57b76fb1c27301d65d75bb7d181265ff14aa9cb42668e05d414f981adf5f8b0d2a7a41b0c7add05354ab1203ceb1e102169a1acef6d3a1374d0b1b3a3944ec6370f09eaccb90b2c619814a9a3817f75f9fd68d31894ebeb0168d8079097d5ee63926f455bdee0da978ee9d788150726566548bcb7e0163d58715');
INSERT INTO public.requests VALUES ('45c79ad0df5e1ae79a3acc8251221e23', '\x78014d50ed6ec2400c7b9529bf4f535b28305e659aaa5b096dc47d7477a93654f1eef34db0f2338eed385e2858cf742409596de8f9a521437310cd745cc8711874c4da7bc0df2cc3a8982e03dd0cf531a895c009d4f785e484cdb61d7b30a7c4990bf33e3f7cea4ddbee6024a7e2da6cb67b43e3ddb5d9bd61e5ed4ff7b8d3ecf75565e814632a615615c07f557bd882c25331acdbea76fb3024cafe29548d448f044dbb9e7fb2a9017fcd36a8e815c1d65fc14951ad4a0c78c7862bbcd0547fb19f0ebd699ad9d0d92162178383f66c5d0694354e0854d2c4a9a8fffab46e884974f4c56bd608332fa1cbf334c584beaad7832115cf9d132f006adccfcca8169ffd026c4b8720');
INSERT INTO public.requests VALUES ('e771d73020400f00b0c74c78c5d0346d', '\x78014d90db6e83300c86dfc5d7510529dd3a5e659a500a06ace6b4c468ab2ade7d4e055def72f8fdf9b3efb078e20ced1d2cfa896768c13950f08334cd2cb7eb04ab823e7836e43149f4f30e34c84f538d2cc9983063496ef79d53ebeaa8054443a1eae3a952306f547dfc902f677ebbbd8f3e9f2b090c21a422f3ac6a5eabf47b23118c05589faa75fd52408cee45aa16a3dde0ad10375253cecff6c5e57b319e896fe2f63f6ead0f270529b0610a5e8632fe26c4cca6bf9a8b4568392da860b422da056fa57c3436cb53e61045ab388558aa1f5b35760a897876c2bad8d05fb3e01cf92e2f3186247bab0e67054c0e3b4b8ee4a116b96892b1162d6529ac15e0383ec272cc88b27d19fe0f0e908ba2');
INSERT INTO public.requests VALUES ('3c1e85c114b91af0f983766f67e323d0', '\x78014d90eb6ec2300c85dfc5bf23d42b2bbcca345581baad456e4b5c6d08f5dde7a096f1cf4ecef97cec072c8e38c1f90106ddc4339cc15a50f08334cd2cdd6d8255c1d53bd6e4308af4f30134c84f558c2cca103161566efdce69bbd3513834646855b78582798356f5a95660f56fbf8fa9baba10c1e07dcc595eaee6dd557d3422c19081655baceb970262b46f994a09b4073866e2466a72fd1a9fb37c2fda31f15d50ffdb96d5a155103d6b26ef6427edee424cacaf377d3108678e0b2a188d04edbd33621fb549f294d80761e54c3e64f7f3a8da4c3e12cf565817e3afb724384bae4f4b083ecad98a43a780c9626fc8923c94122ee8a88d4143498c920fc7f129963221caf165f93fbf718b7d');
INSERT INTO public.requests VALUES ('e9e2925901f2564b7b67f3b7aea2f619', '\x78014d90dd6e83300c46dfc5d7d11442611dafb1cb6a4219a460357f4b8cb60af1ee7326e87a47cce7e363afb078a40cdd0ad6f88966e8c03910f06d709a895fb709360143f0a4d19bc4d1cb0a38f29f939c074ec664b229c9fd7d702a256bc5201c0b55d58d1430ef54d5bebd0a70faa73fe6a8b6551c18434845e6d1559f9fba9a73c311130bb06ae4b67d084032ee49ea9d8d0e83563271279dcaf7637c71f95ab427a43bbbfdafcbf514481306cf1b697f675c263ddcf4a735d0515a8c80ab65cb3e78cbbd576d33973285c84e4528c4d2fd77526da790906657580b058639f47d5e620c894f265f783b42677a8b0eb950f1fc6c0c5f9797fb057056818b');
INSERT INTO public.requests VALUES ('99dc1a6de931d5043385036570fb5a3a', '\x78015592dd6e83300c85dfc5d7594552605d5f659a504a0d44e46f49d856557df7390cb6ec0edbc7c75f6ceeb05895229cefa0d18e69823318030c3e518d53a2681ee1c1a0773649653190f4f50eea4a95ba9a7a52fa8011b3728b771f2eaaa3202375cdaee2d8540ca6cd55b42fcf0c8cfceaf639a26d0509aece850cf3db753c155dcda92109fa6cc89beaf178a3f1526bcc2fd8b170094f3fc912ee5fb640a499dbac535500f236e39680342ff3613f77fb2b785d334832209ca9e43e304cd28e6b1093ec6779d1541aa48e98495542537072c2db41daecbd71d42587c818ef8bb449a51b6df1ef305c1c6819c1259994b3b47e696fe4580c4e61410683a69576ce6a6a5f51b2c6795a6066723e77aff7977a7441a5c990d745bb7e8e646794ede2e2bd0b74e1ea40c748ca60a7955194e004e765c817d02a52236780c3b08ae93322d27f4267fa06baa8c193');
INSERT INTO public.requests VALUES ('b9508cecd58ebe4bd0e16402f5d2e51f', '\x78018d95db92e2201086df85eb980aa71c7c95ad290b1595920497e0eccc5abefbfe44a33065edcc8d250dddfdf17737b990f360c248961762f5b00f07b2247d4f0af2479bfd216075dc936b41366e08ca0cdae3e8af0b315becb06a17165eeb9df67038793deae8909be7a852c81a51cd36a660ac130539dc5330dab505e9d5c76a4eca1ad15605d93ae723d9d30bc68717abc5f55adc594475d8bc60c9cd330ba5b2e95218a47f84150c68194cd7ca6f61e0f58409febc392e9a52865497cc3aa3d4558c3d5f5054f905b14a497855558f1bbfab61c1bfa4486c7302de54f29180b64d9280769ce509a86438fc45762aebd4a9e9c040dc7a0c6a63f5ad1d3e50521ef37c9225cefe9d7eb7b0769372b0b2293036849cae907ad05ac0f53ba7b7eb1b9a4c59ab63bbce3da8cf7e7133a65267d65909caa2ba77a9db54695a47cc54692ae3fe566f8eabb931a8405f04e5352e035cf7aefd410dfbe9aa518ba35a5beced941df5a3480061aff912f34b408a5a3fbbf205219ba4cd086b94f346c87f4cb8efd50bc0ccfae4a35d89147709694531d10f7978434bac331529e765d75698b55c4ac9caa798acac9baef9a9a2a2e6362df57d3d33e2519830e6898a04092513bc8da9534a21b92c3bc6819051caa6a490f12628e5b49482e2a1f87fe1d1a326e83ee9500ada99ae4e3a309ff558ccdf67350413302d1422df1f47ca4a40781754306ec0f3aa864f444c3a0eef8a2ec8cee2b15cb9c1c27deac178c69d102bce8d3b456f505d88b27be74d38f488b5b66e731c11ae37c36a3c9f4ecee305af4a5c33985eaface90d0c147027e5e3ec5933c2117c7ab79b0ee3efa8353e07d5f5fa0f023ce894');
INSERT INTO public.requests VALUES ('ebfdba7079f7dea6654ae68612bc1366', '\x780185515d6f83300cfc2f7ece2a42a11dfc95a942690910351f2c095b3bc47fdf850d8db7bd44f1d9773edb334d56c540f54c5ada3e0e549331c4e853aa7e8888ee3d2d8c6ece46a1acf4287d9b49b5c87c08fb723c9411d5a39741a6ea1db6e915c72c839e6a93387f3d23187ec57975cc1919f168b676bccc4b46ad733e59da48e5694f3a57191cb96b88e2a6e58fa107d57995fa3ca9c6fbb5be2dd0aa44d802cd5761248a12f499f60c7e2ad0f53fd265b93052519add0e3886df063dede62cd27f1b334f1ede2761a38a70c2ffb6cbf3031a7b174554ce627fc23ea19826bb8bab9654473f49469dc6461a6735e89dd00150886e8456f2e4c6c45e8f2874efbc8a8381d655bbdb3d40ce28db84691c9dc789b2c32ba3a88c6cb4320a0087b95178a1b5d42a80087fb2ebd6627c83943876b62cdf994da7e4');
INSERT INTO public.requests VALUES ('f6094c28d1b73f1727b946abc1381271', '\x78016d914d6e02310c85efe27584e687a1c0ae5ca3aa46013c3316499c261eb50871f73a08288bee12e7bde7cfce05e64092617b0187619409b6e03d18f8461a27d1db6984ab810307b11430a9f4e30274d497a61a44953161c6a2bcdf1f39dd7ab3d21c3a96d0a6ed2a03d33db46937ad016f7ffa479b66dd562a3832a7c2f2742d5f5dcddb5225184b60dd55d7eba70112f42f4cb5023d005625f19eb42ce767fbc2f235db20246765fb9bb66e169d81c4628538e84c369c35318b3d9cecde216c25cd6860700ada73706a1faccb5acac251b10ad398788eb79deeca30c223ca843a5831eb32dfffa96a9963697af35937722299bc22ec1d1f4e59293c853ecf3172d26d578bb501218fbd234f5aa875a66893750e1d6535d60670186e623d6644fd33ddd92f0a399e9b');
INSERT INTO public.requests VALUES ('c3ae4ca290be13e84e61110add57a274', '\x78015592db4ec3400c44ffc5cf01e55a4a7f02241e118a96d64d56dd4bd8384055f5df1997a684b7ac7776e6c4f68982f14c1b727614ca680a5646da9cc871e8a4c785f7287fb1ed7ac1e9d0d139a36d0c626ce004e9eb89ec0e3765be578321f1c8aabc9e679f66fdb8828fdda96959357946fdd5b4ac1eab8cbcf96ee798725de510ec624cca727b552f5f950f35243ca861d1e4e7f31bd28d73ac3f3053f194ee7e8b4bb67fd599b02835f39ab5d6ef19b05829ee121079a8ec787b686fa21a3862129a593619c54f4ebd091d6d201cc56c0fe6dde16e6fdcc88a6a85fd02f4057c33c96a01522f414ae5f8984c102b47e4fc0d06f514c5888d01bd37e108bb45aaa48933da3b34b48dc1e1ed8543357140fb32ea529cf045cf4f0529dee57cd904ad6008123b969e3110353b630be2a071178d715d4c567aafe19344a47b1bda711a8698b00df9fd1acdb19e5b67bd45a1d0ae30637130b81f04b1cc05');
INSERT INTO public.tasks VALUES ('1bd0d68e2463e59239e2db3d9da03f6a', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('1a55fca64aa973b8efe05f809d3fd2e1', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 8, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('d97c7b666746c2c912057bf7a74f0849', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 8, 0, 0, false, '2999-01-01 00:00:00.000001+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('0a83522884d50510916261ae1f509cde', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('a85dc3cc80ce8d2dfaa2cd0c1630bf95', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('5f2e56dfa513f1c615e93a43ded06d2a', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('45c79ad0df5e1ae79a3acc8251221e23', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00.000001+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('e771d73020400f00b0c74c78c5d0346d', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('3c1e85c114b91af0f983766f67e323d0', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00.000001+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('e9e2925901f2564b7b67f3b7aea2f619', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('b9508cecd58ebe4bd0e16402f5d2e51f', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00.000001+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('ebfdba7079f7dea6654ae68612bc1366', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00.000002+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('f6094c28d1b73f1727b946abc1381271', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('c3ae4ca290be13e84e61110add57a274', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, NULL);
INSERT INTO public.tasks VALUES ('3e2710691e5adfbc89141e8c7a49dbad', 0, 'cut into tasks', NULL, 0, 0, 100, 'done', 3, 1, 0, false, '2026-12-25 09:06:26.334163+00', NULL, 'loadplan-d77a00@vm:7502', NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, '\x789c4d8edb0ac2300c40ffa5cf2259bbeee2afc818dd165c59da4a2f8288ff6eabe8cc5bce21873c984d6642cf4ee76a38304517e7755c4dded9446ede02cb3833b45145ed6c1636116548ea8e7e8cab9e378b21ece287c6303b8fbb4851930edf0c1c014453f51c24e7b2697ae85a59ba4e2db88c3747c994e38ac3674ac1a6f0ef84c8895a42f7b648ea5ab429cfb4c75ed4c3f305035c49cd');
INSERT INTO public.tasks VALUES ('99dc1a6de931d5043385036570fb5a3a', 0, 'cut into tasks', NULL, 0, 0, 100, 'done', 5, 1, 0, false, '2026-12-25 09:06:27.227282+00', NULL, 'loadplan-d77a00@vm:7502', NULL, NULL, '', '9000-01-01 00:00:00+00', NULL, '\x789c4d8e5b0ec2201000efc2b769165aa1f52aa621b425967401c3c3c418ef2e68b4eedfce6427fb202edb4907723ad3f140145e7c3069b5652713fa798ba4e0c2b44b2a19ef8a7019b14054771d645acdbc391de32e7e48c6d907bd8b9c0c9af8cd4003408fa2e50003ef81f5030756bb5e2d7a91378fd9d663cae033b5e072fc7782d3b667b4ebde56a3ba566deb33a21140c7e70b02b349c5');
SELECT pg_catalog.setval('public.jobs_sequence_seq', 16, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.batches
    ADD CONSTRAINT pk_batches PRIMARY KEY (id);
ALTER TABLE ONLY public.findings
    ADD CONSTRAINT pk_findings PRIMARY KEY (job_id, topic, task);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT pk_jobs PRIMARY KEY (sequence);
ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT pk_outbox PRIMARY KEY (id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT pk_plans PRIMARY KEY (job_id);
ALTER TABLE ONLY public.receipts
    ADD CONSTRAINT pk_receipts PRIMARY KEY (owner, key);
ALTER TABLE ONLY public.requests
    ADD CONSTRAINT pk_requests PRIMARY KEY (job_id);
ALTER TABLE ONLY public.tasks
    ADD CONSTRAINT pk_tasks PRIMARY KEY (job_id, number);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT uq_jobs_id UNIQUE (id);
CREATE INDEX ix_batches_created ON public.batches USING btree (created_at);
CREATE INDEX ix_jobs_batch ON public.jobs USING btree (batch, finished_at);
CREATE INDEX ix_jobs_finished ON public.jobs USING btree (finished_at);
CREATE INDEX ix_jobs_owner ON public.jobs USING btree (owner, sequence);
CREATE INDEX ix_jobs_status ON public.jobs USING btree (status, owner, sequence);
CREATE INDEX ix_outbox_due ON public.outbox USING btree (owner, due_at);
CREATE INDEX ix_receipts_batch ON public.receipts USING btree (batch_id);
CREATE INDEX ix_receipts_job ON public.receipts USING btree (job_id);
CREATE INDEX ix_tasks_job_state ON public.tasks USING btree (job_id, state);
CREATE INDEX ix_tasks_state ON public.tasks USING btree (state, lane, published_at);
CREATE INDEX ix_tasks_turn ON public.tasks USING btree (state, owner, lane, finish_by, published_at);
ALTER TABLE ONLY public.findings
    ADD CONSTRAINT fk_findings_jobs FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT fk_jobs_batches FOREIGN KEY (batch) REFERENCES public.batches(id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT fk_plans_jobs FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.receipts
    ADD CONSTRAINT fk_receipts_batches FOREIGN KEY (batch_id) REFERENCES public.batches(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.receipts
    ADD CONSTRAINT fk_receipts_jobs FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.requests
    ADD CONSTRAINT fk_requests_jobs FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.tasks
    ADD CONSTRAINT fk_tasks_jobs FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
