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
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.iterations (
    job_id character varying(32) NOT NULL,
    task_number integer NOT NULL,
    number integer NOT NULL,
    algorithm character varying(32) NOT NULL,
    orientation json,
    layer_thickness double precision,
    thickness_score double precision,
    utilisation double precision NOT NULL,
    loaded_volume double precision NOT NULL,
    unused_volume double precision NOT NULL,
    elapsed_ms double precision NOT NULL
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
    CONSTRAINT ck_tasks_first_task_cuts CHECK (((number = 0) = (algorithm IS NULL))),
    CONSTRAINT ck_tasks_lease CHECK ((((state)::text = 'running'::text) = (lease_expires_at IS NOT NULL))),
    CONSTRAINT ck_tasks_state CHECK (((state)::text = ANY ((ARRAY['held'::character varying, 'waiting'::character varying, 'running'::character varying, 'done'::character varying, 'given_up'::character varying, 'cancelled'::character varying])::text[])))
);
ALTER TABLE ONLY public.jobs ALTER COLUMN sequence SET DEFAULT nextval('public.jobs_sequence_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.batches VALUES ('b49617cebd6ad675bab4c12ff474df72', '', '"night"', '2026-12-25 09:10:54.175936+00');
INSERT INTO public.batches VALUES ('45141b61dc4df0dd868676b27a1e6d82', '', '"list"', '2026-12-25 09:10:54.221816+00');
INSERT INTO public.batches VALUES ('d2ab01e6b30fe05847177755e5744bc4', '', NULL, '2026-12-25 09:10:54.251367+00');
INSERT INTO public.jobs VALUES (1, '76f511c409534baf48d755d8911dd947', '', NULL, 'normal', NULL, NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:10:54.073546+00', NULL, NULL);
INSERT INTO public.jobs VALUES (2, '7158ebcfcebbc0de2e1ae497fc22aa22', '', NULL, 'normal', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:10:54.146106+00', NULL, NULL);
INSERT INTO public.jobs VALUES (3, 'b28152bc73127c51c09f217a804ef412', '', 'b49617cebd6ad675bab4c12ff474df72', 'low', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:10:54.175936+00', NULL, NULL);
INSERT INTO public.jobs VALUES (4, '0928d3e6fabdac82e4048096eb9bf252', '', 'b49617cebd6ad675bab4c12ff474df72', 'low', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:10:54.175936+00', NULL, NULL);
INSERT INTO public.jobs VALUES (5, 'b8c4f17a1c8adf035e4163dbb719ee8c', '', NULL, 'normal', '2999-01-01 00:00:00+00', '"list"', 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:10:54.199973+00', NULL, NULL);
INSERT INTO public.jobs VALUES (6, 'd790b879339e9032f0dd603e7ea2e5c3', '', NULL, 'normal', '2999-01-01 00:00:00+00', '"list"', 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:10:54.212279+00', NULL, NULL);
INSERT INTO public.jobs VALUES (7, '79d6882a93233348b6143354bc428310', '', '45141b61dc4df0dd868676b27a1e6d82', 'normal', '2999-01-01 00:00:00+00', '"instance 1"', 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:10:54.221816+00', NULL, NULL);
INSERT INTO public.jobs VALUES (8, '478d4f92277d6e2b09d14172cfc57765', '', '45141b61dc4df0dd868676b27a1e6d82', 'normal', '2999-01-01 00:00:00+00', '"instance 2"', 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:10:54.221816+00', NULL, NULL);
INSERT INTO public.jobs VALUES (9, '9e6896e15de58971c718416e5a52b5b5', '', 'd2ab01e6b30fe05847177755e5744bc4', 'normal', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:10:54.251367+00', NULL, NULL);
INSERT INTO public.jobs VALUES (10, 'c208dc1254377e8a64b3a25d1b7986f1', '', 'd2ab01e6b30fe05847177755e5744bc4', 'normal', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:10:54.251367+00', NULL, NULL);
INSERT INTO public.jobs VALUES (11, 'c6ac74dab230de7aaebc886d025f3b04', '', NULL, 'normal', '2999-01-01 00:00:00+00', NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-25 09:10:54.761585+00', NULL, NULL);
INSERT INTO public.receipts VALUES ('', 'job', '3268f28f040ad30847589337040db662d9ae84d4dec770b17903e1b52d4851d5', '76f511c409534baf48d755d8911dd947', NULL);
INSERT INTO public.receipts VALUES ('', 'own_door', '784fdee28e6cb8cfa34598f39d3429fefc20ca2213ec7671cc38dd8a9958b20b', '7158ebcfcebbc0de2e1ae497fc22aa22', NULL);
INSERT INTO public.receipts VALUES ('', 'batch', '478c59dcba54d04b21a9c241340b43c3c9a92166abc9b230b6fdd936995a7b47', NULL, 'b49617cebd6ad675bab4c12ff474df72');
INSERT INTO public.receipts VALUES ('', 'upload', '99f3052c33d03f644f2f67f048e02fbd67640a051ab0a53dcf9013fe2f498c4a', 'b8c4f17a1c8adf035e4163dbb719ee8c', NULL);
INSERT INTO public.receipts VALUES ('', 'group_column', '47c6ceb3a9ffa769e2de010c58c2b174f202bc9d1646a7991f9a4b06410f8d12', 'd790b879339e9032f0dd603e7ea2e5c3', NULL);
INSERT INTO public.receipts VALUES ('', 'thpack', 'cf23a4145e88142204b141e0645639d3f95eea9aa9df9b75c8c159a6b2c2513e', NULL, '45141b61dc4df0dd868676b27a1e6d82');
INSERT INTO public.receipts VALUES ('', 'client', 'ef5fbe6314588bed21ebd32e525cd88d9c230159e79da1eab6fe3d8491375e82', NULL, 'd2ab01e6b30fe05847177755e5744bc4');
INSERT INTO public.receipts VALUES ('', 'command', 'f03532fbdca4dfabfa537271a3ee1093f2bd04e4113eb3de1935557d00ea8fe6', 'c6ac74dab230de7aaebc886d025f3b04', NULL);
INSERT INTO public.requests VALUES ('76f511c409534baf48d755d8911dd947', '\x78014d90eb6e83300c85dfc5bfa38a5bbb9657992694160356735b62b45588779f5341d77f7672cee7632f303be204ed0206ddc813b4602d28f8411a2796ee3ec2aae0e61d6b721845fab900f5f25315038b32444c98955bbf738ee7cb4938d46768551f0b05d306adea4badc0eadf6e1f539deb4204bdf7316779b99a7757f5d1aceb970262b46f394a09b10f3d65cae66e72fd1a99e77fcfda31f143f2fc6f585687a382e8593379277b68f71062627dbbebab416839cea8603012aef3ce887dd026c953621fa02d73261fb2fb79486d461f89272bacabf1b77b129c25d7a539041fe554c5e1ac80c96267c8923c94122ee8a88d4143498ca5021c86a758ca8428072fd6f50fd6d98829');
INSERT INTO public.requests VALUES ('7158ebcfcebbc0de2e1ae497fc22aa22', '\x78018d51db6e83300cfd173f471509f4c6af4c134a6900abb9d0c468ab2afe7d0e2a5d2bed61798a1d9f4b8eef3079a404f51dacf13d0d50837320e0cb603f1057971e66016df0a4d19bc8a31f77c033bf54c5d0f2e4184d3279f251af3c5215a562223c6756556e0b01c38355ed8e7b014e7f37ab8e2af808388710b39915b5349f285914f32c9ef21dbdcb2ff5bfe4cb233b7b933f1cfe922fab57d36a5fcdf3a70024e35e7290ec6255dd659687f92adf9fdef3f7af93f68474e3387e13966ab315100369c2e03947ed6fcc9848b7177db2066a8a9311d059cea609de32bcd336712b5118a196d95318337a59a4b67d88488363ae930ded25319d43dfa4691c43e455159b830042671a8b0eb921d9dca8a3b6d6584c0c94024cd72dc37c4dc6f0c239fb1f588bacf7');
INSERT INTO public.requests VALUES ('b28152bc73127c51c09f217a804ef412', '\x78019594db8ea3300c86df25d70cca19e8abac5655a64ddba881b021686754f1eee3b09006d43ddd1127f667ff367ea0b13361408707b2babb861b3aa0b64505faa9cdf516e074bfa2a94027d705653aede1e9b7073267b8a1f812e065eff5a0e3cbe5bcc6117523218e39c7a094095ca0db1294b28615a8551fc715436b86e1c1d9391f73495e3cf7a2159fa662a1f31d7d39af744231a3bfc7c3d5165fff37fe76ca8be7783eff135e36d50e2f257d553dab33cd442db2eac50effeb9cf04c885c7c0ec024be8c7dd9545f557faf5ed499f8c12b63b57f23ac94715ad20cec2f9e09492a9eede075ded799be49880b8c53a7d798826de76d674f288971d679b119a18ab372df7bcc0929a5903211f5e8df7a652d8c7556dbc69a68344ab7cceb3c44abce44c691cfcb227955108dbe8664e697148223f20f182a9ee25d5bf582b2b13e21a489e22cc5104c604e12865520d2ae1ec258d9d4b849c271c96c2ed9725e0954f239c8fa7b47ff8c4139ab4bbe6570c144d950564ddf0b64826eb3054400b58686a6a7cc79ae0f8851a01fa3ea82099fb088e0d5b285082d6124bd0b2a18d7c10253dd27441c823addd5bbd5e810fca80b74b1b0958eaeb3e07e517600d3105c8f0e24e6e4fae83d6f5065afce9b706b21d6bb75a7fb00e15ad31d87b1ef9d871d894bf8a38369f5d19ad680814072bdf271d6ac19c09114485f2ef363f81cb4864d8ba7e90bcca8b42f');
INSERT INTO public.requests VALUES ('0928d3e6fabdac82e4048096eb9bf252', '\x78019d94dd8edb201085df856b8af8c7ceabacaa882438468bc1c544ed2af2bbef386bc75e6fd556bdf3c070e69b03e33bba455f0674b8a3e0e2b5b4e8807c4418fd74feda1688c2098d189d532cd6479721f5e58efc0576386d0a64f6d90d6eca9ce345870b4e18573568f9cb245c73a258ad316a67ed5a120e191875f6d77129a8b9a829a93865185d52ca13da2af021b808543551dca871c43392dc21cdf182248d208652f347246604df2109590bc20403d4ff406acf5b97247dc4ff8ec4a826ac6260c7d62655e9ca10aae46f6da2d2400f8b4d8c32620cd31b9fd40eea235ea094f8ea93a453fbab244049064e6ea134b056844a0d97fc37a31e5082f315aa64eb83cbdf9820badb5ab6df5831350106b15ea7215a1880da62f2badedda7825e04e14af2e7c3594a28f1f94defd697ca5ad0675146e17b2d587db6442a4ae9f81d235f5cb7191e060d3ed52685f98dcbad1a57b0f1e36663f1e50d1de0aa972961304b18e5546cf129c2f0d9f8068a43b1e7577b0a0e1d4abe398c9a0023744c31c0f1c686019686927ad09a98523f9d7e4cbf0dd7947d693bd03a85747e1d40aef3f138dcfa3e65986f184a8c8aefdc31f8cec30203b8de661b820b7e8083c0e79ae6910c9f8373f097a0e3f80ef9494adf');
INSERT INTO public.requests VALUES ('b8c4f17a1c8adf035e4163dbb719ee8c', '\x78014d505b6e833010bccb7ea38a47a029d7e8675421171c58c50f6a2f6a23c4dd3bae20cd9fbd3baf9d959cb29a5a321c85325a1c4ba47625a3dd281316d662fcad799c04bfdb485b46bd77a2d8e900e865251eb039e5530fe41c74d409b9ff0f9da2ccab12423c24d5b2aaf38ca65db56cde5e33b2eaa73b7ccaa6290118bc0f29cc83559d9f58f5b9deb68f8c58b47d0af28e14876b934365679fd2fb6199fcbf16e584e58e3cff27621ebc2861ef70857277c84551fd4d7d1a142561d1195d0d9275de1970afca448ca2f899da2205f27362ffd5a8cce803cb6493d6221e62965d179779f60135e52fb848d8eaceb0650c0af847add168be6dbfc9598281');
INSERT INTO public.requests VALUES ('d790b879339e9032f0dd603e7ea2e5c3', '\x78014d90d16e83300c45ffc5cfd1448176b4bfb1c7694259316035895962b455887f9f3341d7b7c4f63df7da0b04eb112ee028091898034982cb020ec320a336bcd7f237d2308afe6e03ac06ae1cc452c0a8a3ef0b50a79db2e833608a98304f6eff9d736cce27e55097a165752c0c8c1bb4acce95016f7fdadda66caa42073ae698b33c54f5b3aa7cadd7f5c30009faa71c6f1a62373d65caa6aef3fb6199fdbf661b84e4ae79fe37d47a64b1421c74091bee8a4b62af37fbe9f44e126734d03b4dd67270aaedad4b5a4ac2135c0e39104f59fd7745eb068e24a3cfac5958619e429be669e2a8572a5e1a03421e5b479eb47050ff84a8072dd6f51791df8269');
INSERT INTO public.requests VALUES ('79d6882a93233348b6143354bc428310', '\x78014d50d16e83300cfc95c9cfd104144ad75f992694810b56138725465b85f8f7395359fb969cefcee75b81ad4738037112cb3dbe946060619204e7151cf228938ebd57f81b699c447fd71136037d60b1c41895fabe020d3aa99ba957e61c316166deffbb4f79689aa31ad1905dab43dd1a98eeaed5f14d47defe74fb9eaa6d8bc2c01042cc611e2a05ff55cda9deb60f0324e89f82e433f6ad95f277f193b4d4f7d76259486e1ae6719fe23188150aac2758bea997b6d35feda7d3ae242e68e0e2345617d8a9f6625d52284998e15ce63461ceeabf0ead1b4324997cf65a24a89927eed232cf216a47c5ebc98090c7ce91270572ae84a87516dbf60ba2a583c0');
INSERT INTO public.requests VALUES ('478d4f92277d6e2b09d14172cfc57765', '\x78014d50ed6e83400c7b9529bf4f1350281daf324de80657887a1fec2e68ab10ef3e3395d19f716cc7f1425e3b430db14fa27d675e0a52347b9644cd42d6f84146ac9d03fc6d781805d36da0555117bc68f62682fabe10f7d894d5d881394593ccc67cccbb4f7eaaaa338cb8df5c8b53592b1a1faec5f90d2ba77fdafd4e51d759a6a80f216e610e15c07f557529d7f543118b714f4172a4d8af16d571f2499a03fe9ab517963bc21cff81138368e1e0f182f67778a19deea63f2dba92381b45578b586df016daabb60950923051936f69c2b4a9ff3ad476089165749bd72c01668e7d9be6690a111d65af1745c2ceb4961d03c8713f19833ab375fd05ab0f83cb');
INSERT INTO public.requests VALUES ('9e6896e15de58971c718416e5a52b5b5', '\x78014d50db6e83300cfd173f471504ba317e659a505a0c58e4c212a3adaaf8f73915747df3e5dcec3bac9e38417b078b7ee4095a700e14fc208d134b378fb029b806cf863c46817ede817ad9d4c5c0825c2226ccc8bd3f744a5d545a84a8cfaaba3a170aa65d55571fb272e6b73b7c74d31402e8438839cc9355bfb2f47bbd6d5f0a88d1bd042925c5e1fa965576769deba765f6ff5e8d67e29be4f93fb1d4a7b38218d830052f87187f13c5c4e63a9b8b456839aea860b012ae0bde0a7d3036c9287158a02d73a6b064f6e393c68e21124f4eb42e365ce724728e7c97d66509517e559c1a054c0e3b4b8e64504ab8c544632d5a4a422c15e0303cc0522644f978b16d7f2391884d');
INSERT INTO public.requests VALUES ('c208dc1254377e8a64b3a25d1b7986f1', '\x78014d90eb6e83300c85dfc5bfa38a5bbb9657992694160356735b62b45588779f5341d77f7672cee7632f303be204ed0206ddc813b4602d28f8411a2796ee3ec2aae0e61d6b721845fab900f5f25315038b32444c98955bbf738ee7cb4938d46768551f0b05d306adea4badc0eadf6e1f539deb4204bdf7316779b99a7757f5d1aceb970262b46f394a09b10f3d65cae66e72fd1a99e77fcfda31f103daf27fc3b23a1c1544cf9ac93bd943bb871013ebdb5d5f0d42cb7146058391709d7746ec8336499e12fb20ac9cc987ec7e1e529bd147e2c90aeb6afced9e0467c975690ec147395571382b60b2d819b2240fa5840b3a6a63d05012a3e4c361788aa54c8872f0625dff00d6228828');
INSERT INTO public.requests VALUES ('c6ac74dab230de7aaebc886d025f3b04', '\x78014d90dd6e83300c85dfc5d7d11442611dafb1cb6a4219a460357f4b8cb60af1ee7326e87a173b3edf39f60a8b47cad0ad608d9f68860e9c0301df06a799b8ba4db0091882278dde241ebdac8023ff9ce43cf0644c269b32b9d707a752b2560cc2b15055dd4801f34e55eddbab00a77ffac347b5ade281318454c23c54f5f949d59c9b6dfb108064dc5390774e71b8b69229bbfa54de0fcbe2ffb5684f4877cef3bf22f753204d183c6fa1fd9d7199f470d39fd64047693102ae9693f5c15bd65eb5cddcca1422745509146251ff9d51db2924a4d915d64281610e7d9f971843e233c917de88d099dea2436e54ec9f8de18bca6dfb05f0877e36');
INSERT INTO public.tasks VALUES ('76f511c409534baf48d755d8911dd947', 0, 'cut into tasks', NULL, 0, 0, 0, 'waiting', 3, 0, 0, false, '2026-12-25 09:10:54.073546+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('7158ebcfcebbc0de2e1ae497fc22aa22', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 3, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('b28152bc73127c51c09f217a804ef412', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('0928d3e6fabdac82e4048096eb9bf252', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 5, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('b8c4f17a1c8adf035e4163dbb719ee8c', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 3, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('d790b879339e9032f0dd603e7ea2e5c3', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 3, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('79d6882a93233348b6143354bc428310', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 3, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('478d4f92277d6e2b09d14172cfc57765', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 3, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('9e6896e15de58971c718416e5a52b5b5', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 3, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('c208dc1254377e8a64b3a25d1b7986f1', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 3, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('c6ac74dab230de7aaebc886d025f3b04', 0, 'cut into tasks', NULL, 0, 0, 0, 'held', 3, 0, 0, false, '2999-01-01 00:00:00+00', NULL, NULL, NULL, NULL);
SELECT pg_catalog.setval('public.jobs_sequence_seq', 11, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.batches
    ADD CONSTRAINT pk_batches PRIMARY KEY (id);
ALTER TABLE ONLY public.iterations
    ADD CONSTRAINT pk_iterations PRIMARY KEY (job_id, task_number, number);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT pk_jobs PRIMARY KEY (sequence);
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
CREATE INDEX ix_receipts_batch ON public.receipts USING btree (batch_id);
CREATE INDEX ix_receipts_job ON public.receipts USING btree (job_id);
CREATE INDEX ix_tasks_job_state ON public.tasks USING btree (job_id, state);
CREATE INDEX ix_tasks_state ON public.tasks USING btree (state, lane, published_at);
ALTER TABLE ONLY public.iterations
    ADD CONSTRAINT fk_iterations_tasks FOREIGN KEY (job_id, task_number) REFERENCES public.tasks(job_id, number) ON DELETE CASCADE;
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
