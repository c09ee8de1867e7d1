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
INSERT INTO public.batches VALUES ('caeee90d9e04b5174db9eb1c6a78a633', 'ana', '"queued"', '2026-12-24 11:04:59.222708+00');
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 1, 'hibha', '[104.0, 84.0, 96.0]', 24, 56, 0.7678571428571429, 643968, 194688, 0.382);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 2, 'hibha', '[104.0, 84.0, 96.0]', 36, 72, 0.5595238095238095, 469248, 369408, 0.107);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 3, 'hibha', '[104.0, 84.0, 96.0]', 40, 80, 0.5595238095238095, 469248, 369408, 0.065);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 4, 'hibha', '[104.0, 84.0, 96.0]', 52, 80, 0.5595238095238095, 469248, 369408, 0.067);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 5, 'hibha', '[104.0, 84.0, 96.0]', 70, 98, 1, 838656, 0, 0.063);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 6, 'hibha', '[104.0, 84.0, 96.0]', 48, 100, 0.5535714285714286, 464256, 374400, 0.098);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 7, 'hibha', '[104.0, 84.0, 96.0]', 14, 106, 0.7619047619047619, 638976, 199680, 0.066);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 8, 'hibha', '[96.0, 84.0, 104.0]', 24, 56, 0.6845238095238095, 574080, 264576, 0.103);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 9, 'hibha', '[96.0, 84.0, 104.0]', 36, 72, 0.6845238095238095, 574080, 264576, 0.068);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 10, 'hibha', '[96.0, 84.0, 104.0]', 40, 80, 0.6428571428571429, 539136, 299520, 0.073);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 11, 'hibha', '[96.0, 84.0, 104.0]', 52, 80, 0.5595238095238095, 469248, 369408, 0.064);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 12, 'hibha', '[96.0, 84.0, 104.0]', 70, 98, 1, 838656, 0, 0.207);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 13, 'hibha', '[96.0, 84.0, 104.0]', 48, 100, 0.5535714285714286, 464256, 374400, 0.079);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 14, 'hibha', '[96.0, 84.0, 104.0]', 14, 106, 0.5833333333333334, 489216, 349440, 0.064);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 15, 'hibha', '[96.0, 104.0, 84.0]', 36, 72, 0.26785714285714285, 224640, 614016, 0.081);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 16, 'hibha', '[96.0, 104.0, 84.0]', 40, 80, 0.26785714285714285, 224640, 614016, 0.065);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 17, 'hibha', '[96.0, 104.0, 84.0]', 52, 80, 0.26785714285714285, 224640, 614016, 0.068);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 18, 'hibha', '[96.0, 104.0, 84.0]', 104, 156, 0.8333333333333334, 698880, 139776, 0.075);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 19, 'hibha', '[84.0, 104.0, 96.0]', 36, 72, 0.35119047619047616, 294528, 544128, 0.145);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 20, 'hibha', '[84.0, 104.0, 96.0]', 40, 80, 0.47619047619047616, 399360, 439296, 0.066);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 21, 'hibha', '[84.0, 104.0, 96.0]', 52, 80, 0.47619047619047616, 399360, 439296, 0.067);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 22, 'hibha', '[84.0, 104.0, 96.0]', 104, 156, 1, 838656, 0, 0.066);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 23, 'hibha', '[104.0, 96.0, 84.0]', 24, 56, 0.7678571428571429, 643968, 194688, 0.082);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 24, 'hibha', '[104.0, 96.0, 84.0]', 36, 72, 0.7678571428571429, 643968, 194688, 0.13);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 25, 'hibha', '[104.0, 96.0, 84.0]', 40, 80, 0.7678571428571429, 643968, 194688, 0.115);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 26, 'hibha', '[104.0, 96.0, 84.0]', 52, 80, 0.5595238095238095, 469248, 369408, 0.066);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 27, 'hibha', '[104.0, 96.0, 84.0]', 70, 98, 0.8333333333333334, 698880, 139776, 0.064);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 28, 'hibha', '[104.0, 96.0, 84.0]', 48, 100, 0.7619047619047619, 638976, 199680, 0.063);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 29, 'hibha', '[104.0, 96.0, 84.0]', 14, 106, 0.7619047619047619, 638976, 199680, 0.063);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 30, 'hibha', '[84.0, 96.0, 104.0]', 24, 56, 0.5952380952380952, 499200, 339456, 0.07);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 31, 'hibha', '[84.0, 96.0, 104.0]', 36, 72, 0.5952380952380952, 499200, 339456, 0.072);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 32, 'hibha', '[84.0, 96.0, 104.0]', 40, 80, 0.5952380952380952, 499200, 339456, 0.069);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 33, 'hibha', '[84.0, 96.0, 104.0]', 52, 80, 0.5595238095238095, 469248, 369408, 0.064);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 34, 'hibha', '[84.0, 96.0, 104.0]', 70, 98, 0.8333333333333334, 698880, 139776, 0.061);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 35, 'hibha', '[84.0, 96.0, 104.0]', 48, 100, 0.7619047619047619, 638976, 199680, 0.077);
INSERT INTO public.iterations VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 36, 'hibha', '[84.0, 96.0, 104.0]', 14, 106, 0.7083333333333334, 594048, 244608, 0.062);
INSERT INTO public.jobs VALUES (1, '3a3c53f3c228e55993577e67c15a0c8f', 'ana', NULL, 'normal', NULL, '"ended"', 'succeeded', 36, 36, '{"containers": 1, "cost": 1, "items_loaded": 6, "items_left": 3, "container_volume": 838656, "loaded_volume": 838656, "unused_volume": 0, "utilisation": 1.0, "elapsed_ms": 2.4, "lower_bound": 1, "meets_lower_bound": true}', '[104832, -1000000000, -104832, 0, 0, -1, -5]', NULL, '2026-12-24 11:04:56.251524+00', '2026-12-24 11:04:56.303995+00', '2026-12-24 11:04:56.394769+00');
INSERT INTO public.jobs VALUES (2, '7c8cd8840901ceea4fc237fdc16d0e09', 'ana', 'caeee90d9e04b5174db9eb1c6a78a633', 'low', NULL, NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-24 11:04:59.222708+00', NULL, NULL);
INSERT INTO public.jobs VALUES (3, '96253a3e1e9f61d9884f56d6e8ff1930', 'ana', 'caeee90d9e04b5174db9eb1c6a78a633', 'normal', NULL, NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-24 11:04:59.222708+00', NULL, NULL);
INSERT INTO public.jobs VALUES (4, '309332c89009981df7b1c9a2414c5600', 'ana', 'caeee90d9e04b5174db9eb1c6a78a633', 'high', NULL, NULL, 'queued', 0, 0, NULL, NULL, NULL, '2026-12-24 11:04:59.222708+00', NULL, NULL);
INSERT INTO public.plans VALUES ('3a3c53f3c228e55993577e67c15a0c8f', '\x1f8b08000000000004038c52d96ec2400cfc173f4715508e346f6d3fa342d1424cb2ea1e740fa045fc7bc75ca22255fbb2c7acc71e8f774fd9e914a9da9361d7a68e2ab2960adab26ebb84db7b4b878294697dd0a9b3403abde8144262b656854fe12ebd4b4a3b0ec8342c708da0e2a013db581baf1a6ea89a5e015ee1fd5102cfbc7ae34db64c55f9584e27083c71eee0ec72e4e60a0f0aca491b1d55d2dea1e40310366a2d411662460f63c9b5e5502f7c76100155963989aa1b3485cc68f3aa07d4b73d69c4534c3e30dabdf8331c20e55637e25589637776ea09aaaddad517e75c36a64fdee55db48bcc1f7997ec52e0daafea36a88d4e477777544d4605e13cc6f685ad9491ec0c1fad85d653adb5514bb6c870560ff3a1ff19da9101e590002bf8581b40c74e1aa03301808fc687025d9f782fb73c89e8210ed1bf1045d095d8537024717f56ec218ecbff10fba4de31ffab75068f7fd33a3fcc313577f9d0f2454e66bdc2ac8fac5c3a8e0c3f3bb08af223c9f93aae311712ea5605a75d8bf97c030000ffffcf0918a479030000', '[]');
INSERT INTO public.receipts VALUES ('ana', 'night', '4c8f0233b8d1388aed375b56336497b9c3a63802069584ac7560fdd5787695b4', NULL, 'caeee90d9e04b5174db9eb1c6a78a633');
INSERT INTO public.requests VALUES ('3a3c53f3c228e55993577e67c15a0c8f', '\x7801ad92dd6e83300c85dfc5d75c40cbb68ebbad8f314d282d2958e4872546538578f71d100c7adfbb38764e3e1f7b20a7aca682b4ab744509f58e25523190d1ae9606196b71fdabb96e04515bd398d0d53b51ec7440e9d7405c2113c5078dd2f56196e678c7d52472c2b15924de5f13fae99513963b15d9f89d108bb63ba58f9dca5bfa2f320bae2a07286e2ad34f8b3cea831725ec1da094bb432c8abab6ea62d0a8845e277433de87d23b03829b321157c0ef269c6469e77307916d9d3c40e4a73dc4e1f910e71d44be39f182af56238e0f761e9fc780b9f86eb2715e07656a1f581a0b531bbe340a64965d19fbaef3019b013a61ab4bc39611668831d6300f22969d0ea5a8d82201cfa2c6ae15e938fe01db26cf04');
INSERT INTO public.requests VALUES ('7c8cd8840901ceea4fc237fdc16d0e09', '\x7801ad92cb6e83301045ff65d65e4092b629bb369f5155c8491c3c8a1fd41e5445887fef258242f6d979ccf8f8f8323d75812553d59333a1114b15794f8a7e0d3756505d1b1a149d6210cdc124b47ef5c4677cc9129341eb7cb02c7638c7e711b2c7d24e88f757453f9d0ec272a3aa1cbe15b118bf227dac286fc53fe40e9c291b1017ca78d384477f8aa2856380940e37c0b2e8d3551f9da14a5267145d5c8ca98ec1c1e0a25dc616f4db51474dcff95c4994cb4b1e2476fbb5c4e6f9128795c46e49e20557cd416c1fe2dc3ecf01ff25b6638cf771d0ae8989c57a846af96835cc3c873a776d1b13260376c2ded48e3da32c5167633018c530fc012b61c168');
INSERT INTO public.requests VALUES ('96253a3e1e9f61d9884f56d6e8ff1930', '\x7801ad92cb6e83301045ff65d65e4092b629bb369f5155c8491c3c8a1fd41e5445887fef258242f6d979ccf8f8f8323d75812553d59333a1114b15794f8a7e0d3756505d1b1a149d6210cdc124b47ef5c4677cc9129341eb7cb02c7638c7e711b2c7d24e88f757453f9d0ec272a3aa1cbe15b118bf227dac286fc53fe40e9c291b1017ca78d384477f8aa2856380940e37c0b2e8d3551f9da14a5267145d5c8ca98ec1c1e0a25dc616f4db51474dcff95c4994cb4b1e2476fbb5c4e6f9128795c46e49e20557cd416c1fe2dc3ecf01ff25b6638cf771d0ae8989c57a846af96835cc3c873a776d1b13260376c2ded48e3da32c5167633018c530fc012b61c168');
INSERT INTO public.requests VALUES ('309332c89009981df7b1c9a2414c5600', '\x7801ad92cb6e83301045ff65d65e4092b629bb369f5155c8491c3c8a1fd41e5445887fef258242f6d979ccf8f8f8323d75812553d59333a1114b15794f8a7e0d3756505d1b1a149d6210cdc124b47ef5c4677cc9129341eb7cb02c7638c7e711b2c7d24e88f757453f9d0ec272a3aa1cbe15b118bf227dac286fc53fe40e9c291b1017ca78d384477f8aa2856380940e37c0b2e8d3551f9da14a5267145d5c8ca98ec1c1e0a25dc616f4db51474dcff95c4994cb4b1e2476fbb5c4e6f9128795c46e49e20557cd416c1fe2dc3ecf01ff25b6638cf771d0ae8989c57a846af96835cc3c873a776d1b13260376c2ded48e3da32c5167633018c530fc012b61c168');
INSERT INTO public.tasks VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 0, 'cut into tasks', NULL, 0, 0, 0, 'done', 3, 1, 0, false, '2026-12-24 11:04:56.251524+00', NULL, 'loadplan-ab77a1@host:1008', NULL, NULL);
INSERT INTO public.tasks VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 1, 'hibha iterations 1-18', 'hibha', 1, 18, 18, 'done', 2, 1, 0, false, '2026-12-24 11:04:56.325039+00', NULL, 'loadplan-ab77a1@host:1008', NULL, NULL);
INSERT INTO public.tasks VALUES ('3a3c53f3c228e55993577e67c15a0c8f', 2, 'hibha iterations 19-36', 'hibha', 19, 18, 18, 'done', 2, 1, 0, false, '2026-12-24 11:04:56.325039+00', NULL, 'loadplan-ab77a1@host:1008', NULL, NULL);
INSERT INTO public.tasks VALUES ('7c8cd8840901ceea4fc237fdc16d0e09', 0, 'cut into tasks', NULL, 0, 0, 0, 'waiting', 5, 0, 0, false, '2026-12-24 11:04:59.222708+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('96253a3e1e9f61d9884f56d6e8ff1930', 0, 'cut into tasks', NULL, 0, 0, 0, 'waiting', 3, 0, 0, false, '2026-12-24 11:04:59.222708+00', NULL, NULL, NULL, NULL);
INSERT INTO public.tasks VALUES ('309332c89009981df7b1c9a2414c5600', 0, 'cut into tasks', NULL, 0, 0, 0, 'waiting', 1, 0, 0, false, '2026-12-24 11:04:59.222708+00', NULL, NULL, NULL, NULL);
SELECT pg_catalog.setval('public.jobs_sequence_seq', 4, true);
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
